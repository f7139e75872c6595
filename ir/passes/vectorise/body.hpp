// Writes the loops that work on vectors, from the recipe.
#pragma once

#include "ir/passes/vectorise/plan.hpp"
#include "ir/passes/vectorise/writer.hpp"

namespace polyc::ir::vectoriser {

class BodyWriter {
public:
    /// Computes what is the same in all rounds. The first vector's worth of rounds must be sure to
    /// run, since this may load.
    BodyWriter(InnerLoop& loop, const Plan& plan, Writer& out);

    /// Adds a loop for the rounds from `first` up to `end`, which may be none. It has `copies` of
    /// the recipe, of which `chains` gather their terms without waiting for each other.
    void add_loop(ValueId first, ValueId end, int copies, int chains);
    /// Adds one vector's worth of rounds, done if `condition` holds. It gathers no terms.
    void add_vector(ValueId condition, ValueId first);
    /// Gives the value of the reduction with this index, once `rounds` have been done.
    ValueId result_of(std::size_t index, ValueId rounds);

private:
    /// Something that each copy of the recipe moves on by the same step.
    struct Cursor {
        ValueId phi = {};
        ValueId now = {};
        ValueId step = {};
        /// The steps of all the copies as one, so that the next round need not wait for each.
        ValueId leap = {};
    };

    Type total_type(const Reduction& reduction) const;
    ValueId identity(const Reduction& reduction);
    Cursor start_induction(NodeId id, ValueId first, int copies);
    void start_cursors(ValueId first, int copies);
    std::vector<Cursor*> all_cursors();
    void add_copy(int copy);
    void move_cursors();
    ValueId compute(NodeId id, int copy);
    ValueId access_together(NodeId id, int copy);
    ValueId access_apart(NodeId id);
    /// Which lane has the round that is this many after the vector's first.
    int lane_of_round(int round) const { return plan_.runs_down ? plan_.lanes - 1 - round : round; }
    ValueId gather(const Reduction& reduction, ValueId total);
    ValueId join(Opcode opcode, ValueId left, ValueId right);
    ValueId join_lanes(Opcode opcode, ValueId vector);

    InnerLoop& loop_;
    Function& function_;
    const Plan& plan_;
    Writer& out_;
    IdVector<NodeId, ValueId> values_;  ///< What each node is in the current copy.
    IdVector<AccessId, ValueId> bases_; ///< The address of each stream in the very first round.
    std::vector<ValueId> totals_;       ///< What each reduction has gathered so far.

    // The state of the loop that is being written.
    Cursor up_;   ///< The number of the first round in the loop's first copy.
    Cursor down_; ///< Its negation, which indexes the streams that go down.
    IdVector<NodeId, Cursor> inductions_;
    IdVector<AccessId, Cursor> pointers_; ///< For each strided stream. Its step is one round's.
};

} // namespace polyc::ir::vectoriser
