// Live-range splitting: cuts a piece that found no register into smaller ones that may.
#pragma once

#include "backends/x86/allocate/pieces.hpp"

namespace polyc::x86 {

class Splitter {
public:
    explicit Splitter(Allocation& allocation);

    /// Tries the remedies, from the piece's own onwards, until one makes a cut. Gives the new
    /// pieces that want a register. The others are left in memory.
    std::vector<PieceId> split(PieceId piece);

private:
    // One function for each remedy. It gives, in order, the ranges to cut out of the piece.
    std::vector<Range> loops_within(PieceId piece) const;
    std::vector<Range> stretches_around_calls(PieceId piece) const;
    std::vector<Range> runs_of_uses(PieceId piece) const;
    std::vector<Range> uses_needing_a_register(PieceId piece);

    void cut(PieceId piece, std::span<const Range> windows, Remedy inside, Remedy outside);
    void add_part(Register value, std::span<const Range> ranges, std::span<const Use> uses,
                  Remedy remedy);
    Range range_of(LoopId loop) const;
    bool has_call(Range range) const;

    Allocation& allocation_;
    std::vector<Point> calls_; ///< The points at which calls destroy registers, in order.
    /// Marks each instruction that already has a slot for an operand, since it cannot have two.
    std::vector<bool> has_slot_use_;
    std::vector<PieceId> parts_; ///< The pieces that the latest `cut` made.
};

} // namespace polyc::x86
