// The natural loops of a function, and how they nest.
#pragma once

#include "ir/dominator_tree.hpp"

#include <span>
#include <vector>

namespace polyc::ir {

using LoopId = Id<struct LoopTag>;

struct Loop {
    BlockId header = {};     ///< Every way into the loop leads to this block.
    LoopId parent = {};      ///< The nearest loop around this one. None for an outermost loop.
    int depth = 1;           ///< An outermost loop has depth 1, a loop inside it 2, and so on.
    int height = 1;          ///< An innermost loop has height 1, a loop around it at least 2.
    std::uint32_t first = 0; ///< The loop's blocks start at this index of `LoopForest::order`.
    std::uint32_t size = 0;  ///< The number of its blocks, counting those of inner loops.
};

/// The forest is not updated when the function changes: build a new one.
class LoopForest {
public:
    LoopForest(const Function& function, const DominatorTree& tree);

    /// Gives all the loops. Each comes before the loops inside it.
    IdRange<LoopId> ids() const { return loops_.ids(); }
    std::size_t size() const { return loops_.size(); }
    const Loop& operator[](LoopId loop) const { return loops_[loop]; }

    /// A reverse postorder in which the blocks of each loop stand together.
    std::span<const BlockId> order() const { return order_; }
    /// Gives the blocks of a loop and of its inner loops, beginning with its header.
    std::span<const BlockId> blocks(LoopId loop) const {
        return order().subspan(loops_[loop].first, loops_[loop].size);
    }
    /// The innermost loop around a block, if any.
    LoopId loop_of(BlockId block) const { return innermost_[block]; }
    /// The loop that a block is the header of, if any.
    LoopId headed_by(BlockId block) const {
        const LoopId loop = loop_of(block);
        return loop && loops_[loop].header == block ? loop : LoopId();
    }
    /// The number of loops around a block.
    int depth(BlockId block) const { return loop_of(block) ? loops_[loop_of(block)].depth : 0; }
    /// Whether the block is in the loop or in an inner loop. It is false for the null block, which
    /// leaves such as constants have, and for a block added after the forest was built.
    bool contains(LoopId loop, BlockId block) const {
        return block.index < places_.size() &&
               places_[block] - loops_[loop].first < loops_[loop].size;
    }
    /// The block that runs just before the loop: the only one outside it that leads to its header.
    /// None if there are several, or if that block can also go elsewhere.
    BlockId preheader(const Function& function, LoopId loop) const;
    /// Whether some cycle can be entered at two blocks, and so is not among the loops.
    bool is_irreducible() const { return is_irreducible_; }

private:
    void find_headers(const Function& function, const DominatorTree& tree);
    void find_bodies(const Function& function, const DominatorTree& tree);
    void lay_out(const DominatorTree& tree);

    IdVector<LoopId, Loop> loops_;
    IdVector<BlockId, LoopId> innermost_;
    IdVector<BlockId, std::uint32_t> places_; ///< The index of each block in `order_`.
    std::vector<BlockId> order_;
    bool is_irreducible_ = false;
};

/// The two analyses that nearly every pass over loops wants.
struct ControlFlow {
    explicit ControlFlow(const Function& function) : tree(function), loops(function, tree) {}

    DominatorTree tree;
    LoopForest loops;
};

/// If `value` is a counter of the loop, gives the step that each round adds to it; otherwise none.
/// A counter is a phi of the header with two operands. One comes from outside the loop, and the
/// other is `value + step`, where the step is computed outside the loop.
ValueId counter_step(const Function& function, const LoopForest& loops, LoopId loop, ValueId value);

/// Whether a block calls a function or the runtime.
bool makes_call(const Function& function, BlockId block);

/// Marks the blocks that are sure to run once their innermost loop is entered. No branch can skip
/// such a block, and neither it nor a block before it in the loop makes a call or is an inner loop.
IdVector<BlockId, bool> blocks_sure_to_run(const Function& function, const ControlFlow& flow);

/// A quick test that spares the analysis. False means that there is no cycle.
bool may_have_loops(const Function& function);

} // namespace polyc::ir
