#include "ir/analysis/memory_history.hpp"

namespace polyc::ir {
namespace {

/// How many moments a question looks back over. It keeps the passes that ask linear.
constexpr int max_look_back = 48;

} // namespace

IdVector<LoopId, ObjectSet> written_in_loops(const Function& function, const LoopForest& loops,
                                             const Aliases& aliases) {
    IdVector<LoopId, ObjectSet> written(loops.size());
    for (const BlockId block : loops.order()) {
        if (const LoopId loop = loops.loop_of(block)) {
            for (const ValueId value : function[block].instructions) {
                if (has(function[value].opcode, Writes))
                    written[loop] |= aliases.effects(value).writes;
            }
        }
    }
    for (std::size_t at = loops.size(); at-- > 0;) {
        if (const LoopId parent = loops[LoopId(at)].parent)
            written[parent] |= written[LoopId(at)];
    }
    return written;
}

MemoryHistory::MemoryHistory(const Function& function, const ControlFlow& flow,
                             const Aliases& aliases)
    : function_(function), flow_(flow), aliases_(aliases), starts_(function.blocks.size()),
      written_(function.blocks.size()), summed_for_(function.blocks.size()) {
    const IdVector<LoopId, ObjectSet> in_loop = written_in_loops(function, flow.loops, aliases);
    IdVector<BlockId, MomentId> ends(function.blocks.size());
    for (const BlockId block : flow.loops.order()) {
        const BlockId parent = flow.tree.parent(block);
        const LoopId loop = flow.loops.headed_by(block);
        written_[block] = written_on_the_way(block) | (loop ? in_loop[loop] : 0);
        MomentId now = moments_.add({parent ? ends[parent] : MomentId(), {}, written_[block]});
        starts_[block] = now;
        for (const ValueId value : function[block].instructions) {
            if (!has(function[value].opcode, Writes))
                continue;
            if (const ObjectSet written = aliases.effects(value).writes) {
                now = moments_.add({now, value, written});
                written_[block] |= written;
            }
        }
        ends[block] = now;
    }
}

/// What the paths from a block's dominator may write before they first reach it.
ObjectSet MemoryHistory::written_on_the_way(BlockId block) {
    ObjectSet written = 0;
    for (const BlockId predecessor : function_[block].predecessors) {
        if (flow_.tree.dominates(block, predecessor))
            continue;
        if (!starts_[predecessor])
            return all_objects; // A cycle that is no natural loop.
        for (BlockId on = predecessor; on != flow_.tree.parent(block) && summed_for_[on] != block;
             on = flow_.tree.parent(on)) {
            summed_for_[on] = block;
            written |= written_[on];
        }
    }
    return written;
}

template <class Harms>
bool MemoryHistory::is_unharmed(ObjectSet objects, MomentId since, MomentId now,
                                Harms harms) const {
    if (objects == 0)
        return true;
    for (int steps = 0; now != since; ++steps) {
        const Moment& moment = moments_[now];
        if (steps == max_look_back || !moment.previous)
            return false;
        if ((moment.written & objects) != 0 && (!moment.write || harms(moment.write)))
            return false;
        now = moment.previous;
    }
    return true;
}

bool MemoryHistory::is_unchanged(ObjectSet objects, MomentId since, MomentId now) const {
    return is_unharmed(objects, since, now, [](ValueId) { return true; });
}

bool MemoryHistory::is_unchanged(const Location& location, MomentId since, MomentId now) const {
    return is_unharmed(aliases_.objects(location), since, now,
                       [&](ValueId write) { return aliases_.may_write(write, location); });
}

} // namespace polyc::ir
