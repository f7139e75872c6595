// Replaces jumps with a flag. A jump sets the flag to a code for where it is going, statements are
// skipped while the flag is set, and the place that the code names clears it.
#include "tools/generator/rewrites.hpp"

#include <iterator>
#include <utility>

namespace polyc::generator {
namespace {

constexpr int return_code = 1;
constexpr int break_code(int loop_depth) {
    return 2 * loop_depth;
}
constexpr int continue_code(int loop_depth) {
    return 2 * loop_depth + 1;
}

/// A set of the codes that the flag may hold, with a bit for each.
using Codes = std::uint32_t;

class JumpReplacer {
public:
    JumpReplacer(Function& function, Jumps jumps)
        : function_(function), jumps_(jumps), flag_(variable(function.name + "jump")),
          result_(variable(function.name + "result", {function.result})) {}

    void run() {
        const bool keeps_result = !jumps_.has_return && function_.result != Scalar::Void;
        if (keeps_result)
            function_.body.back() = assign(result_, function_.body.back().parts[0]);
        replace(function_.body, 0);
        if (uses_flag_)
            function_.locals.push_back({flag_.text, flag_.type, integer(0)});
        if (keeps_result) {
            function_.locals.push_back({result_.text, result_.type});
            function_.body.push_back({Action::Return, {result_}});
        }
    }

private:
    Codes replace(Block& block, int depth) {
        Block old = std::exchange(block, {});
        for (auto next = old.begin(); next != old.end();) {
            Codes pending = add(std::move(*next++), depth, block);
            if (pending == 0)
                continue;
            if (Block rest(std::make_move_iterator(next), std::make_move_iterator(old.end()));
                !rest.empty()) {
                pending |= replace(rest, depth);
                block.push_back(when(flag_is(Op::Eq, 0), std::move(rest)));
            }
            return pending;
        }
        return 0;
    }

    Codes add(Statement statement, int depth, Block& block) {
        const Action action = statement.action;
        const int target = depth - statement.number + 1;
        if (action == Action::Loop)
            return add_loop(std::move(statement), depth + 1, block);
        if (action == Action::Break && (!jumps_.has_break || target < depth))
            return set_flag(break_code(target), block);
        if (action == Action::Continue && (!jumps_.has_continue || target < depth))
            return set_flag(continue_code(target), block);
        if (action == Action::Return && !jumps_.has_return) {
            if (!statement.parts.empty())
                block.push_back(assign(result_, statement.parts[0]));
            return set_flag(return_code, block);
        }
        const Codes pending = replace(statement.body, depth) | replace(statement.otherwise, depth);
        block.push_back(std::move(statement));
        return pending;
    }

    Codes add_loop(Statement loop, int depth, Block& block) {
        Codes pending = replace(loop.body, depth);
        land(continue_code(depth), pending, loop.body);
        if (pending != 0 && jumps_.has_break)
            loop.body.push_back(when(flag_is(Op::Ne, 0), {{Action::Break, {}, 1}}));
        else if (pending != 0)
            loop.exit_flag = flag_.text;
        block.push_back(std::move(loop));
        land(break_code(depth), pending, block);
        return pending;
    }

    Codes set_flag(int code, Block& block) {
        uses_flag_ = true;
        block.push_back(assign(flag_, integer(code)));
        return 1U << code;
    }

    void land(int code, Codes& pending, Block& block) const {
        if ((pending & 1U << code) != 0)
            block.push_back(when(flag_is(Op::Eq, code), {assign(flag_, integer(0))}));
        pending &= ~(1U << code);
    }

    Expression flag_is(Op op, int code) const { return apply(op, {flag_, integer(code)}); }

    Function& function_;
    Jumps jumps_;
    Expression flag_;
    Expression result_;
    bool uses_flag_ = false;
};

void replace_in(Function& function, Jumps jumps) {
    for (Function& nested : function.nested)
        replace_in(nested, jumps);
    JumpReplacer(function, jumps).run();
}

} // namespace

void replace_jumps(AbstractProgram& program, Jumps jumps) {
    for (Function& function : program.functions)
        replace_in(function, jumps);
    replace_in(program.main, jumps);
}

} // namespace polyc::generator
