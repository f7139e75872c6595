// A jump that the target lacks sets a flag. Where there is a `Break`, it then leaves one loop at a
// time, and the flag is tested after each. Otherwise the statements on its way are skipped: they
// move to the other branch of its `If` when they can, and else they test the flag.
#include "tools/transpiler/rewrites/rewrites.hpp"

namespace polyc::transpiler {
namespace {

/// Each function that takes `out` adds statements to it, and gives the flags that may be set when
/// they complete. `is_last` says that nothing follows in the innermost loop, or else the function.
class JumpReplacer {
public:
    explicit JumpReplacer(Draft& draft) : draft_(draft) {}

    StatementId replace(StatementId body) {
        Statements out;
        convert(draft_.inside(body), true, out);
        if (const SymbolId flag = levels_[0].stopped)
            out.insert(out.begin(), draft_.declare(flag));
        return draft_.like(body, Block{std::move(out)});
    }

private:
    using Flags = std::set<SymbolId>;

    /// Level 0 is the function, so to break it is to return.
    struct Jump {
        std::size_t level;
        bool is_break;

        auto operator<=>(const Jump&) const = default;
    };

    struct Level {
        SymbolId stopped = {};
        SymbolId skipped = {};
        std::set<Jump> passing = {}; ///< Those that break this loop on their way further out.
    };

    std::size_t depth() const { return levels_.size() - 1; }

    bool is_lacking_return(const Statement& statement) const {
        return statement.is<Return>() && draft_.function == draft_.tree.main &&
               !draft_.has(Feature::ExitStatus);
    }

    /// Whether a statement has a jump out of it that will have to skip what follows.
    bool skips(StatementId id, std::uint32_t loops = 0) const {
        const Statement& statement = draft_[id];
        if (const auto* jump = statement.as<Break>())
            return jump->level > loops && !draft_.has(Feature::Break);
        if (const auto* jump = statement.as<Continue>())
            return jump->level > loops && !draft_.has(Feature::Continue);
        return is_lacking_return(statement) ||
               std::ranges::any_of(children_of(statement), [&](StatementId child) {
                   return skips(child, loops + (statement.is<Loop>() ? 1 : 0));
               });
    }

    Flags convert(std::span<const StatementId> statements, bool is_last, Statements& out) {
        for (std::size_t at = 0; at < statements.size(); ++at) {
            StatementId id = statements[at];
            std::span<const StatementId> rest = statements.subspan(at + 1);
            const bool may_skip = !rest.empty() && skips(id);
            if (may_skip && (!draft_.can_complete(id) || take_in(id, rest)))
                rest = {};
            Flags pending = convert(id, is_last && rest.empty(), out);
            if (rest.empty())
                return pending;
            if (pending.empty())
                continue;
            const ExpressionId goes_on = none_of(pending);
            Statements guarded;
            pending.merge(convert(rest, is_last, guarded));
            draft_.here = {draft_[rest[0]].range.start, draft_[rest[0]].range.start};
            out.push_back(draft_.when(goes_on, std::move(guarded)));
            return pending;
        }
        return {};
    }

    /// Moves what follows an `If` into the one branch that can reach it. Says whether it could.
    bool take_in(StatementId& id, std::span<const StatementId> rest) {
        if (!draft_[id].is<If>())
            return false;
        If choice = *draft_[id].as<If>();
        std::vector<StatementId*> open;
        for (If::Arm& arm : choice.arms) {
            if (draft_.can_complete(arm.body))
                open.push_back(&arm.body);
        }
        if (!choice.otherwise || draft_.can_complete(choice.otherwise))
            open.push_back(&choice.otherwise);
        if (open.size() != 1)
            return false;
        Statements longer = draft_.inside(*open[0]);
        longer.insert(longer.end(), rest.begin(), rest.end());
        *open[0] = draft_.block(std::move(longer));
        id = draft_.like(id, std::move(choice));
        return true;
    }

    Flags convert(StatementId id, bool is_last, Statements& out) {
        const Statement& statement = draft_[id];
        draft_.here = statement.range;
        if (const auto* leave = statement.as<Break>())
            return jump({depth() + 1 - leave->level, true}, is_last, false, out);
        if (const auto* next = statement.as<Continue>())
            return jump({depth() + 1 - next->level, false}, is_last, false, out);
        if (is_lacking_return(statement))
            return jump({0, true}, is_last, false, out);
        if (const auto* loop = statement.as<Loop>())
            return convert_loop(id, *loop, is_last, out);
        Flags pending;
        const auto convert_block = [&](StatementId block) {
            Statements inner;
            pending.merge(convert(draft_.inside(block), is_last, inner));
            return draft_.like(block, Block{std::move(inner)});
        };
        out.push_back(statement.is<Block>() ? convert_block(id)
                                            : draft_.with_children(id, convert_block));
        return pending;
    }

    /// `is_set` says that the jump has set its flag already, in a loop that it has now left.
    Flags jump(Jump where, bool is_last, bool is_set, Statements& out) {
        const bool is_innermost = where.level == depth();
        const auto count = static_cast<std::uint32_t>(depth() + 1 - where.level);
        const bool is_there = where.level > 0 &&
                              (is_innermost || draft_.has(Feature::OuterJumps)) &&
                              draft_.has(where.is_break ? Feature::Break : Feature::Continue);
        const bool is_idle = is_innermost && is_last && (!where.is_break || where.level == 0);
        if (is_idle && (is_set || !is_there))
            return {};
        if (is_there) {
            out.push_back(where.is_break ? draft_.add(Break{count}) : draft_.add(Continue{count}));
            return {};
        }
        const SymbolId flag = flag_of(where);
        if (!is_set)
            out.push_back(draft_.assign(draft_.name(flag), draft_.truth(true)));
        if (is_innermost || !draft_.has(Feature::Break))
            return {flag};
        out.push_back(draft_.add(Break()));
        levels_.back().passing.insert(where);
        return {};
    }

    SymbolId flag_of(Jump where) {
        SymbolId& flag =
            where.is_break ? levels_[where.level].stopped : levels_[where.level].skipped;
        if (!flag) {
            const char* name = where.level == 0 ? "finished" : where.is_break ? "done" : "skipping";
            flag = draft_.add_variable(name, boolean_type);
        }
        return flag;
    }

    ExpressionId none_of(const Flags& flags) {
        ExpressionId none;
        for (const SymbolId flag : flags) {
            const ExpressionId is_clear = draft_.negation(draft_.name(flag));
            none = none ? draft_.binary(Operation::And, none, is_clear) : is_clear;
        }
        return none;
    }

    Flags convert_loop(StatementId id, Loop loop, bool is_last, Statements& out) {
        Statements statements = draft_.inside(loop.body);
        if (!draft_.has(Feature::Break) && !draft_.has_continue(loop.body) && skips(loop.body))
            append(statements, draft_.inside(std::exchange(loop.step, {})));
        levels_.emplace_back();
        Statements body;
        Flags pending = convert(statements, true, body);
        const Level own = std::move(levels_.back());
        levels_.pop_back();

        draft_.here = draft_[id].range;
        if (own.skipped)
            body.insert(body.begin(), draft_.declare(own.skipped));
        if (own.stopped)
            out.push_back(draft_.declare(own.stopped));
        pending.erase(own.skipped);
        if (const ExpressionId goes_on = none_of(pending)) {
            const auto* same = draft_[loop.condition].as<Binary>();
            const bool is_endless = same != nullptr && same->operation == Operation::Equal &&
                                    draft_.integer_of(same->left) == 1 &&
                                    draft_.integer_of(same->right) == 1;
            loop.condition =
                is_endless ? goes_on : draft_.binary(Operation::And, goes_on, loop.condition);
            if (loop.step)
                loop.step = draft_.block({draft_.when(goes_on, draft_.inside(loop.step))});
        }
        pending.erase(own.stopped);
        loop.body = draft_.like(loop.body, Block{std::move(body)});
        out.push_back(draft_.like(id, loop));

        for (const Jump passing : own.passing) {
            Statements onwards;
            pending.merge(jump(passing, is_last, true, onwards));
            if (!onwards.empty())
                out.push_back(draft_.when(draft_.name(flag_of(passing)), std::move(onwards)));
        }
        return pending;
    }

    Draft& draft_;
    std::vector<Level> levels_ = {Level()};
};

} // namespace

void replace_jumps(Draft& draft) {
    if (!draft.has(Feature::OuterJumps))
        draft.map_bodies([&](StatementId body) { return JumpReplacer(draft).replace(body); });
}

} // namespace polyc::transpiler
