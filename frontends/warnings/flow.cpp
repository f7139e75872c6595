#include "frontends/warnings/flow.hpp"

#include "frontends/checked/constants.hpp"

namespace polyc::warnings {

Flow::Flow(const Tree& tree) : tree_(tree), can_complete_(tree.statements.size()) {
    for (const Function& function : tree.functions) {
        if (function.body)
            follow(function.body, true);
    }
}

/// Returns whether the statement can complete. A jump counts for its loop only if it is reached.
bool Flow::follow(StatementId id, bool is_reached) {
    const Statement& statement = tree_[id];
    bool completes = !statement.is<Return>();
    if (const auto* block = statement.as<Block>()) {
        completes = follow_block(*block, is_reached);
    } else if (const auto* choice = statement.as<If>()) {
        completes = follow_if(*choice, is_reached);
    } else if (const auto* loop = statement.as<Loop>()) {
        completes = follow_loop(*loop, is_reached);
    } else if (const auto* sweep = statement.as<Sweep>()) {
        follow_loop_body(sweep->body, is_reached);
    } else if (const auto* leave = statement.as<Break>()) {
        loops_[loops_.size() - leave->level].breaks |= is_reached;
        completes = false;
    } else if (const auto* again = statement.as<Continue>()) {
        loops_[loops_.size() - again->level].continues |= is_reached;
        completes = false;
    }
    can_complete_[id] = completes;
    return completes;
}

bool Flow::follow_block(const Block& block, bool is_reached) {
    bool completes = true;
    for (const StatementId statement : block.statements)
        completes = follow(statement, is_reached && completes) && completes;
    return completes;
}

bool Flow::follow_if(const If& choice, bool is_reached) {
    bool completes = false;
    bool gets_here = true; // No condition so far is sure to hold.
    for (const If::Arm& arm : choice.arms) {
        const std::optional<std::int64_t> known = evaluate(tree_, arm.condition);
        const bool can_run = gets_here && known != 0;
        completes = (follow(arm.body, is_reached && can_run) && can_run) || completes;
        gets_here = gets_here && known.value_or(0) == 0;
    }
    const bool last_completes =
        !choice.otherwise || follow(choice.otherwise, is_reached && gets_here);
    return completes || (gets_here && last_completes);
}

bool Flow::follow_loop(const Loop& loop, bool is_reached) {
    const Jumps jumps = follow_loop_body(loop.body, is_reached);
    const bool is_tested = loop.tests_first || can_complete(loop.body) || jumps.continues;
    return jumps.breaks || (is_tested && evaluate(tree_, loop.condition).value_or(0) == 0);
}

Flow::Jumps Flow::follow_loop_body(StatementId body, bool is_reached) {
    loops_.emplace_back();
    follow(body, is_reached);
    const Jumps jumps = loops_.back();
    loops_.pop_back();
    return jumps;
}

} // namespace polyc::warnings
