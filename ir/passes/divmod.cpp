// Puts a quotient and the remainder of the same operands side by side, where the back end gets both
// from one division. The later one can move up, since it fails only if the earlier one does.
// Needs: gvn, to make the operands alike. Keeps: the control-flow graph.
#include "ir/dominator_tree.hpp"
#include "ir/passes/editing.hpp"
#include "ir/passes/passes.hpp"

#include <map>

namespace polyc::ir {
namespace {

/// Divisions with the same operands, in the order of the instructions of each block.
using Groups = std::map<std::pair<ValueId, ValueId>, SmallList<ValueId>>;
/// Every two of a group are tried, so it has no more than this many.
constexpr std::size_t max_group = 8;

Groups group_divisions(const Function& function) {
    Groups groups;
    for (const Block& block : function.blocks) {
        for (const ValueId value : block.instructions) {
            const Instruction& division = function[value];
            if (!is_integer_division(division))
                continue;
            SmallList<ValueId>& group = groups[{division.operands[0], division.operands[1]}];
            if (group.size() < max_group)
                group.push_back(value);
        }
    }
    std::erase_if(groups, [](const auto& entry) { return entry.second.size() < 2; });
    return groups;
}

} // namespace

bool pair_divisions(Function& function, Machine /*machine*/) {
    const Groups groups = group_divisions(function);
    if (groups.empty())
        return false;

    const DominatorTree tree(function);
    IdVector<ValueId, ValueId> followers(function.values.size());
    IdVector<ValueId, bool> moves(function.values.size());
    for (const auto& entry : groups) {
        const SmallList<ValueId>& group = entry.second;
        const auto is_free = [&](ValueId value) { return !followers[value] && !moves[value]; };
        for (const ValueId first : group) {
            for (const ValueId second : group) {
                const BlockId above = function[first].block;
                const BlockId below = function[second].block;
                const bool comes_first = above == below
                                             ? group.index_of(first) < group.index_of(second)
                                             : tree.dominates(above, below);
                if (comes_first && function[first].opcode != function[second].opcode &&
                    is_free(first) && is_free(second)) {
                    followers[first] = second;
                    moves[second] = true;
                }
            }
        }
    }

    bool changed = false;
    for (const BlockId block : function.blocks.ids()) {
        std::vector<ValueId> order;
        for (const ValueId value : function[block].instructions) {
            if (!moves[value])
                order.push_back(value);
            if (followers[value])
                function[order.emplace_back(followers[value])].block = block;
        }
        changed |= order != function[block].instructions;
        function[block].instructions = std::move(order);
    }
    return changed;
}

} // namespace polyc::ir
