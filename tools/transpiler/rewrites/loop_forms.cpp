// Writes each loop as the target's `for`, sweep or `while`, whichever says it best.
#include "tools/transpiler/analysis/ranges.hpp"
#include "tools/transpiler/rewrites/rewrites.hpp"

namespace polyc::transpiler {
namespace {

class LoopShaper {
public:
    explicit LoopShaper(Draft& draft) : draft_(draft) {}

    void run() {
        if (draft_.has(Feature::Sweep) && draft_.is_foreign)
            ranges_.emplace(draft_);
        draft_.rewrite_statements([&](StatementId id, Statements& out) {
            if (const auto* loop = draft_[id].as<Loop>())
                shape(id, *loop, out);
            else
                out.push_back(id);
        });
        for (const auto& [function, variable] : idle_counters_) {
            draft_.here = draft_[function].range;
            draft_.prepend(function, {draft_.declare(variable)});
        }
    }

private:
    void shape(StatementId id, Loop loop, Statements& out) {
        if (draft_.has(Feature::For) && loop.tests_first && only_assignment(loop.start) &&
            only_assignment(loop.step))
            return out.push_back(id);
        if (ranges_ && shape_as_sweep(id, loop, *ranges_, out))
            return;

        // The start takes the place of the loop in the source, and so the comments above it.
        for (const StatementId start : draft_.inside(std::exchange(loop.start, {})))
            out.push_back(draft_.like(id, draft_[start].form));
        if (loop.step)
            loop.body = with_step(loop.body, draft_.inside(std::exchange(loop.step, {})));
        draft_.here = draft_[id].range;
        if (!loop.tests_first && !draft_.has(Feature::DoWhile)) {
            loop.body = with_step(loop.body, {exit_unless(loop.condition)});
            loop = {.condition = draft_.truth(true), .body = loop.body};
        }
        if (draft_.has(Feature::While))
            return out.push_back(draft_.like(id, loop));

        draft_.here = draft_[id].range;
        SymbolId& idle = idle_counters_[draft_.function];
        idle = idle ? idle : draft_.add_variable("forever", integer_type);
        const ExpressionId counter = draft_.name(idle);
        const ExpressionId zero = draft_.number(0);
        const StatementId body = guarded(loop.body, loop.condition);
        out.push_back(draft_.like(id, Sweep{counter, zero, counter, draft_.number(1), zero, body}));
    }

    const Assign* only_assignment(StatementId block) const {
        const Statements& statements = draft_.inside(block);
        const Assign* assignment =
            statements.size() == 1 ? draft_.assignment_of(statements[0]) : nullptr;
        return assignment != nullptr && !draft_[assignment->value].is<Read>() ? assignment
                                                                              : nullptr;
    }

    StatementId exit_unless(ExpressionId condition) {
        return draft_.when(draft_.negation(condition), {draft_.add(Break())});
    }

    /// The body, after a statement that leaves the loop unless the condition holds.
    StatementId guarded(StatementId body, ExpressionId condition) {
        if (draft_.integer_of(condition).value_or(0) != 0)
            return body;
        Statements statements = {exit_unless(condition)};
        append(statements, draft_.inside(body));
        return draft_.like(body, Block{std::move(statements)});
    }

    /// The body, with the step at its end and before each `Continue`.
    StatementId with_step(StatementId body, const Statements& step) {
        Statements late;
        for (const StatementId id : step) {
            draft_.here = {draft_[id].range.start, draft_[id].range.start};
            late.push_back(draft_.add(draft_[id].form));
        }
        Statements statements = draft_.inside(before_continues(body, late, 1));
        if (draft_.can_complete(body))
            append(statements, late);
        return draft_.like(body, Block{std::move(statements)});
    }

    StatementId before_continues(StatementId id, const Statements& step, std::uint32_t level) {
        const Statement& statement = draft_[id];
        if (const auto* jump = statement.as<Continue>(); jump && jump->level == level) {
            Statements statements = step;
            statements.push_back(id);
            return draft_.block(std::move(statements));
        }
        const std::uint32_t inner = level + (statement.is<Loop>() || statement.is<Sweep>() ? 1 : 0);
        if (!statement.is<Block>())
            return draft_.with_children(
                id, [&](StatementId child) { return before_continues(child, step, inner); });
        Statements statements;
        for (const StatementId child : draft_.inside(id)) {
            const StatementId replaced = before_continues(child, step, inner);
            append(statements, draft_[child].is<Continue>() && replaced != child
                                   ? draft_.inside(replaced)
                                   : Statements{replaced});
        }
        return draft_.like(id, Block{std::move(statements)});
    }

    bool shape_as_sweep(StatementId id, const Loop& loop, const Ranges& ranges, Statements& out) {
        const Assign* advance = only_assignment(loop.step);
        const auto* next = advance != nullptr ? draft_[advance->value].as<Binary>() : nullptr;
        if (next == nullptr || !loop.tests_first || !is_integral(draft_.type_of(advance->target)) ||
            (next->operation != Operation::Add && next->operation != Operation::Subtract))
            return false;
        const SymbolId counter = draft_.symbol_of(advance->target);
        const SymbolId amount = draft_.symbol_of(next->right);
        const Interval amounts = ranges.of(next->right);
        const bool is_down = next->operation == Operation::Subtract;
        if (!counter || draft_.symbol_of(next->left) != counter || amount == counter ||
            (!amount && !draft_.integer_of(next->right)) || amounts.low < (is_down ? 1 : 0))
            return false;

        ExpressionId rest;
        const auto* test = first_test(loop.condition, rest);
        if (test == nullptr || draft_.symbol_of(test->left) != counter)
            return false;
        const ExpressionId bound = inclusive_bound(*test, is_down, ranges);
        if (!bound)
            return false;

        Sweep sweep = {advance->target, advance->target, advance->target, bound, {}, loop.body};
        const Assign* start = only_assignment(loop.start);
        if (start != nullptr && draft_.symbol_of(start->target) == counter)
            sweep.start = start->value;
        else
            append(out, draft_.inside(loop.start));
        if (is_down)
            sweep.step = draft_.add(integer_type, Unary{Operation::Negate, next->right});
        else if (draft_.integer_of(next->right) != 1)
            sweep.step = next->right;
        if (rest)
            sweep.body = guarded(loop.body, rest);
        out.push_back(draft_.like(id, sweep));
        return true;
    }

    /// The first operand of a chain of `And`. The others are left in `rest`.
    const Binary* first_test(ExpressionId condition, ExpressionId& rest) {
        const auto* test = draft_[condition].as<Binary>();
        if (test == nullptr || test->operation != Operation::And)
            return test;
        rest = rest ? draft_.binary(Operation::And, test->right, rest) : test->right;
        return first_test(test->left, rest);
    }

    /// The last value that passes the test. Null if the test is not one of a sweep.
    ExpressionId inclusive_bound(const Binary& test, bool is_down, const Ranges& ranges) {
        if (test.operation == (is_down ? Operation::GreaterEqual : Operation::LessEqual))
            return test.right;
        if (test.operation != (is_down ? Operation::Greater : Operation::Less))
            return {};
        const Position position = draft_[test.right].position;
        if (position && ranges.of(test.right).contains(is_down ? INT32_MAX : INT32_MIN)) {
            if (draft_.is_exact)
                return {};
            draft_.note(
                position,
                is_down
                    ? "includes a loop's bound, and this bound plus 1 wraps if it is 2147483647"
                    : "includes a loop's bound, and this bound minus 1 wraps if it is -2147483648");
        }
        ExpressionId base = test.right;
        std::int64_t offset = is_down ? 1 : -1;
        if (const auto constant = draft_.integer_of(base))
            return draft_.number(*constant + offset);
        const auto* sum = draft_[base].as<Binary>();
        const auto addend = sum != nullptr ? draft_.integer_of(sum->right) : std::nullopt;
        if (addend && *addend > 0 && *addend < INT32_MAX &&
            (sum->operation == Operation::Add || sum->operation == Operation::Subtract)) {
            offset += sum->operation == Operation::Add ? *addend : -*addend;
            base = sum->left;
        }
        const Operation shift = offset > 0 ? Operation::Add : Operation::Subtract;
        return offset == 0 ? base : draft_.binary(shift, base, draft_.number(std::abs(offset)));
    }

    Draft& draft_;
    std::optional<Ranges> ranges_;
    std::map<FunctionId, SymbolId> idle_counters_;
};

} // namespace

void shape_loops(Draft& draft) {
    LoopShaper(draft).run();
}

} // namespace polyc::transpiler
