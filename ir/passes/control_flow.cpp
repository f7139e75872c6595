// Cleans up the control-flow graph: decides branches on constants, leads edges past blocks that
// only jump, and joins blocks that always run one after the other.
// Needs: nothing. Keeps: the order of the remaining blocks, but not preheaders.
#include "ir/passes/editing.hpp"
#include "ir/passes/joins.hpp"
#include "ir/passes/passes.hpp"

namespace polyc::ir {
namespace {

bool decide_constant_branches(Function& function) {
    bool changed = false;
    for (const BlockId block : function.blocks.ids()) {
        const Instruction& branch = function[function[block].terminator()];
        if (!branch.is(Opcode::Branch))
            continue;
        if (const auto known = function.integer_constant(branch.operands[0])) {
            decide_branch(function, block, function[block].successors[*known != 0 ? 0 : 1]);
            changed = true;
        }
    }
    return changed;
}

bool only_jumps(const Function& function, BlockId block) {
    return function[block].instructions.size() == 1 && function[block].successors.size() == 1;
}

/// Whether the phis of `block` cannot tell two of its predecessors apart.
bool phis_agree(const Function& function, BlockId block, std::size_t way, BlockId other) {
    const std::size_t other_way = function[block].predecessors.index_of(other);
    const std::span<const ValueId> phis = function.phis(block);
    return std::all_of(phis.begin(), phis.end(), [&](ValueId phi) {
        return function[phi].operands[way] == function[phi].operands[other_way];
    });
}

bool bypass(Function& function, BlockId empty) {
    const BlockId target = function[empty].successors[0];
    const std::size_t ways = function[empty].predecessors.size();
    if (target == empty ||
        (ways > 1 && ways - 1 + function[target].predecessors.size() > max_predecessors))
        return false;
    const std::size_t way = function[target].predecessors.index_of(empty);
    bool changed = false;
    for (std::size_t at = function[empty].predecessors.size(); at-- > 0;) {
        const BlockId from = function[empty].predecessors[at];
        SmallList<BlockId>& successors = function[from].successors;
        if (!successors.contains(target)) {
            function[empty].predecessors.swap_remove(at);
            add_edge_like(function, from, target, way);
            successors.swap_remove(successors.index_of(empty));
            changed = true;
        } else if (phis_agree(function, target, way, from)) {
            decide_branch(function, from, target);
            changed = true;
        }
    }
    if (changed && function[empty].predecessors.empty())
        function.remove_edge(empty, target);
    return changed;
}

/// A chain of empty blocks is taken from its far end, so that each edge moves once.
bool bypass_empty_blocks(Function& function) {
    bool changed = false;
    IdVector<BlockId, bool> is_seen(function.blocks.size());
    std::vector<BlockId> chain;
    for (BlockId block : function.blocks.ids()) {
        for (; !is_seen[block] && only_jumps(function, block);
             block = function[block].successors[0]) {
            is_seen[block] = true;
            chain.push_back(block);
        }
        for (; !chain.empty(); chain.pop_back())
            changed |= bypass(function, chain.back());
    }
    return changed;
}

bool follows_on(const Function& function, BlockId block) {
    const SmallList<BlockId>& predecessors = function[block].predecessors;
    return predecessors.size() == 1 && function[predecessors[0]].successors.size() == 1;
}

bool join_blocks(Function& function) {
    bool changed = false;
    for (const BlockId block : function.blocks.ids()) {
        if (follows_on(function, block))
            continue;
        std::vector<ValueId>& joined = function[block].instructions;
        const SmallList<BlockId>& successors = function[block].successors;
        while (successors.size() == 1 && follows_on(function, successors[0])) {
            const BlockId next = successors[0];
            joined.pop_back();
            for (const ValueId value : std::exchange(function[next].instructions, {})) {
                if (function[value].is(Opcode::Phi))
                    function.replace(value, function[value].operands[0]);
                function[value].block = block;
                joined.push_back(value);
            }
            function[next].predecessors.clear();
            move_successors(function, next, block);
            changed = true;
        }
    }
    return changed;
}

} // namespace

bool clean_control_flow(Function& function, Machine /*machine*/) {
    const bool has_decided = decide_constant_branches(function);
    if (has_decided)
        function.remove_unreachable_blocks();
    // The blocks that these two finish with are left without edges, so they hinder nothing.
    const bool has_bypassed = bypass_empty_blocks(function);
    const bool has_joined = join_blocks(function);
    if (has_bypassed || has_joined)
        function.remove_unreachable_blocks();
    if (has_joined)
        function.sweep();
    return has_decided || has_bypassed || has_joined;
}

} // namespace polyc::ir
