// A loop's body is found by walking back from the edges that return to its header. Inner loops are
// found first and then stepped over whole, as in Tarjan's interval analysis.
#include "ir/analysis/loops.hpp"

#include <algorithm>

namespace polyc::ir {

LoopForest::LoopForest(const Function& function, const DominatorTree& tree)
    : innermost_(function.blocks.size()), places_(function.blocks.size(), UINT32_MAX) {
    find_headers(function, tree);
    find_bodies(function, tree);
    lay_out(tree);
}

void LoopForest::find_headers(const Function& function, const DominatorTree& tree) {
    IdVector<BlockId, bool> is_seen(function.blocks.size());
    for (const BlockId block : tree.reverse_postorder()) {
        for (const BlockId predecessor : function[block].predecessors) {
            if (is_seen[predecessor])
                continue;
            if (!tree.dominates(block, predecessor))
                is_irreducible_ = true;
            else if (!innermost_[block])
                innermost_[block] = loops_.add({.header = block, .size = 1});
        }
        is_seen[block] = true;
    }
}

void LoopForest::find_bodies(const Function& function, const DominatorTree& tree) {
    // A union-find forest that leads from a loop to the outermost one found around it so far.
    IdVector<LoopId, LoopId> around(loops_.size());
    const auto outermost = [&](LoopId loop) {
        for (; around[loop]; loop = around[loop]) {
            if (const LoopId above = around[around[loop]])
                around[loop] = above;
        }
        return loop;
    };
    std::vector<BlockId> pending;
    for (std::size_t at = loops_.size(); at-- > 0;) {
        const LoopId id(at);
        Loop& loop = loops_[id];
        const auto walk_back_from = [&](BlockId block) {
            for (const BlockId predecessor : function[block].predecessors) {
                if (tree.dominates(loop.header, predecessor))
                    pending.push_back(predecessor);
            }
        };
        walk_back_from(loop.header);
        while (!pending.empty()) {
            const BlockId block = pending.back();
            pending.pop_back();
            if (!innermost_[block]) {
                innermost_[block] = id;
                ++loop.size;
                walk_back_from(block);
            } else if (const LoopId inner = outermost(innermost_[block]); inner != id) {
                loops_[inner].parent = around[inner] = id;
                loop.size += loops_[inner].size;
                loop.height = std::max(loop.height, loops_[inner].height + 1);
                walk_back_from(loops_[inner].header);
            }
        }
    }
}

void LoopForest::lay_out(const DominatorTree& tree) {
    // A header reserves room for its whole loop, which the other blocks then fill.
    std::uint32_t next_outside = 0;
    IdVector<LoopId, std::uint32_t> next_inside(loops_.size());
    const auto reserve = [&](LoopId loop, std::uint32_t count) {
        std::uint32_t& next = loop ? next_inside[loop] : next_outside;
        return std::exchange(next, next + count);
    };
    order_.resize(tree.reverse_postorder().size());
    for (const BlockId block : tree.reverse_postorder()) {
        if (const LoopId id = headed_by(block)) {
            Loop& loop = loops_[id];
            loop.depth = loop.parent ? loops_[loop.parent].depth + 1 : 1;
            loop.first = next_inside[id] = reserve(loop.parent, loop.size);
        }
        places_[block] = reserve(loop_of(block), 1);
        order_[places_[block]] = block;
    }
}

BlockId LoopForest::preheader(const Function& function, LoopId loop) const {
    BlockId found;
    for (const BlockId predecessor : function[loops_[loop].header].predecessors) {
        if (contains(loop, predecessor))
            continue;
        if (found || function[predecessor].successors.size() > 1)
            return {};
        found = predecessor;
    }
    return found;
}

ValueId counter_step(const Function& function, const LoopForest& loops, LoopId loop,
                     ValueId value) {
    const Instruction& phi = function[value];
    if (!phi.is(Opcode::Phi) || phi.block != loops[loop].header || phi.operands.size() != 2)
        return {};
    const std::size_t way = loops.contains(loop, function[phi.block].predecessors[0]) ? 0 : 1;
    const Instruction& next = function[phi.operands[way]];
    const bool counts = next.is(Opcode::Add) && next.operands[0] == value &&
                        !loops.contains(loop, function[next.operands[1]].block);
    return counts ? next.operands[1] : ValueId();
}

bool makes_call(const Function& function, BlockId block) {
    const std::vector<ValueId>& all = function[block].instructions;
    return std::any_of(all.begin(), all.end(), [&](ValueId value) {
        return function[value].is(Opcode::Call) || function[value].is(Opcode::Runtime);
    });
}

IdVector<BlockId, bool> blocks_sure_to_run(const Function& function, const ControlFlow& flow) {
    IdVector<BlockId, bool> is_sure(function.blocks.size());
    for (const LoopId loop : flow.loops.ids()) {
        // The edges out of the blocks so far that have not yet come to one of them.
        std::size_t open_edges = 0;
        for (const BlockId id : flow.loops.blocks(loop)) {
            const Block& block = function[id];
            if (flow.loops.loop_of(id) != loop || flow.loops.is_irreducible() ||
                makes_call(function, id))
                break;
            if (id != flow.loops[loop].header)
                open_edges -= block.predecessors.size();
            is_sure[id] = open_edges == 0;
            open_edges += block.successors.size();
        }
    }
    return is_sure;
}

bool may_have_loops(const Function& function) {
    for (const BlockId block : function.blocks.ids()) {
        for (const BlockId successor : function[block].successors) {
            if (successor <= block)
                return true;
        }
    }
    return false;
}

} // namespace polyc::ir
