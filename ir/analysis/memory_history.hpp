// The writes that may have happened on the way to each point of a function: a light memory SSA.
//
// A moment is a write and the moment before it. Where paths meet, one moment sums up all that they
// may have written since the block that dominates them. So the moments form a tree, and the path
// to its root passes the moment of every instruction that dominates.
#pragma once

#include "ir/analysis/aliases.hpp"
#include "ir/analysis/loops.hpp"

namespace polyc::ir {

using MomentId = Id<struct MomentTag>;

class MemoryHistory {
public:
    MemoryHistory(const Function& function, const ControlFlow& flow, const Aliases& aliases);

    /// The moment at which a block begins.
    MomentId start_of(BlockId block) const { return starts_[block]; }
    /// The moment after `value`, given the one before it.
    MomentId after(ValueId value, MomentId before) const {
        const MomentId next(before.index + 1);
        return next.index < moments_.size() && moments_[next].write == value ? next : before;
    }

    /// True if nothing can have written the objects, or the location, between two moments. `since`
    /// must dominate `now`. A long history is not searched to its end, and gives false.
    bool is_unchanged(ObjectSet objects, MomentId since, MomentId now) const;
    bool is_unchanged(const Location& location, MomentId since, MomentId now) const;

private:
    struct Moment {
        MomentId previous;
        ValueId write; ///< The instruction that writes. None for the start of a block.
        ObjectSet written;
    };

    ObjectSet written_on_the_way(BlockId block);
    template <class Harms>
    bool is_unharmed(ObjectSet objects, MomentId since, MomentId now, Harms harms) const;

    const Function& function_;
    const ControlFlow& flow_;
    const Aliases& aliases_;
    IdVector<MomentId, Moment> moments_;
    IdVector<BlockId, MomentId> starts_;
    /// What may be written from the end of the dominator of each block to the end of the block.
    IdVector<BlockId, ObjectSet> written_;
    /// The last block for which `written_on_the_way` passed each block, so that it does so once.
    IdVector<BlockId, BlockId> summed_for_;
};

/// For each loop, all that it and the loops inside it may write.
IdVector<LoopId, ObjectSet> written_in_loops(const Function& function, const LoopForest& loops,
                                             const Aliases& aliases);

} // namespace polyc::ir
