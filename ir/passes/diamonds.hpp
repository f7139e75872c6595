// A branch whose two ways meet again at once, and how to flatten it into straight code.
// `if-convert` and `predicate` choose the branches.
#pragma once

#include "ir/function.hpp"
#include "ir/passes/pipeline.hpp"

namespace polyc::ir {

struct Diamond {
    BlockId head; ///< This block ends with the branch.
    /// The block that runs if the condition is true, and the one if it is false. An arm that is
    /// missing, as in an `if` without an `else`, is the head itself.
    std::array<BlockId, 2> arms;
    BlockId join;
    std::array<std::size_t, 2> ways; ///< The index of each arm among the join's predecessors.

    ValueId condition(const Function& function) const {
        return function[function[head].terminator()].operands[0];
    }
    /// The instructions of an arm, without its jump.
    std::span<const ValueId> body(const Function& function, std::size_t arm) const {
        const std::vector<ValueId>& all = function[arms[arm]].instructions;
        return std::span(all).first(arms[arm] == head ? 0 : all.size() - 1);
    }
};

std::optional<Diamond> diamond_at(const Function& function, BlockId head);

/// More than any limit on the cost of flattening, which is counted in instructions.
inline constexpr int too_costly = 100;

/// Only what fits in one integer register can be moved conditionally.
int cost_of_type(Type type, Machine machine);
/// The cost of the selects that take the place of the join's phis.
int cost_of_selects(const Function& function, const Diamond& diamond, Machine machine);

/// Whether the test loads through a loop's variable that one arm leaves alone and the other sets,
/// as in the search for a least element. Such a branch is seldom taken, and a `select` would make
/// each round wait for the load of the round before.
bool is_search(const Function& function, const Diamond& diamond);

/// Moves both arms into the head, which selects the results and jumps to the join. The arms must be
/// harmless whatever the condition is. Their blocks are left unreachable.
void flatten(Function& function, const Diamond& diamond);

} // namespace polyc::ir
