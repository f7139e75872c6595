// The natural loops of a function, and how they nest.
#pragma once

#include "ir/dominator_tree.hpp"

#include <span>
#include <vector>

namespace polyc::ir {

using LoopId = Id<struct LoopTag>;

struct Loop {
    BlockId header = {};
    LoopId parent = {};
    int depth = 1;           ///< 1 for an outermost loop.
    int height = 1;          ///< 1 for an innermost loop.
    std::uint32_t first = 0; ///< Its header's place in LoopForest::order.
    std::uint32_t size = 0;  ///< In blocks, with those of the loops inside it.
};

/// Describes the graph as it was when the forest was built.
class LoopForest {
public:
    LoopForest(const Function& function, const DominatorTree& tree);

    /// Each loop before those inside it.
    IdRange<LoopId> ids() const { return loops_.ids(); }
    std::size_t size() const { return loops_.size(); }
    const Loop& operator[](LoopId loop) const { return loops_[loop]; }

    /// A reverse postorder in which the blocks of each loop stand together.
    std::span<const BlockId> order() const { return order_; }
    /// The header first.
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
    int depth(BlockId block) const { return loop_of(block) ? loops_[loop_of(block)].depth : 0; }
    /// False of no block at all, which is where leaves stand, and of one added since.
    bool contains(LoopId loop, BlockId block) const {
        return block.index < places_.size() &&
               places_[block] - loops_[loop].first < loops_[loop].size;
    }
    /// The one block that leads into a loop, if there is one and it leads nowhere else.
    BlockId preheader(const Function& function, LoopId loop) const;
    /// Whether some cycle can be entered at two blocks, and so is not among the loops.
    bool is_irreducible() const { return is_irreducible_; }

private:
    void find_headers(const Function& function, const DominatorTree& tree);
    void find_bodies(const Function& function, const DominatorTree& tree);
    void lay_out(const DominatorTree& tree);

    IdVector<LoopId, Loop> loops_;
    IdVector<BlockId, LoopId> innermost_;
    IdVector<BlockId, std::uint32_t> places_;
    std::vector<BlockId> order_;
    bool is_irreducible_ = false;
};

/// The two analyses that nearly every pass over loops wants.
struct ControlFlow {
    explicit ControlFlow(const Function& function) : tree(function), loops(function, tree) {}

    DominatorTree tree;
    LoopForest loops;
};

/// The invariant that each round adds to `value`, if that is a counter of the loop: a phi of a
/// header that has one edge from outside and one from inside.
ValueId counter_step(const Function& function, const LoopForest& loops, LoopId loop, ValueId value);

/// Whether a block calls a function or the runtime.
bool makes_call(const Function& function, BlockId block);

/// For each block of a loop, whether entering the innermost loop around it is enough to be sure of
/// running all of it, before any call.
IdVector<BlockId, bool> blocks_sure_to_run(const Function& function, const ControlFlow& flow);

/// A quick test that spares the analysis. False means that there is no cycle.
bool may_have_loops(const Function& function);

} // namespace polyc::ir
