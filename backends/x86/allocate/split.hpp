// Live-range splitting: cuts a piece that found no register into smaller ones that may.
#pragma once

#include "backends/x86/allocate/pieces.hpp"

namespace polyc::x86 {

class Splitter {
public:
    explicit Splitter(Allocation& allocation);

    /// Applies the piece's first remedy that does anything, and gives the parts that want a
    /// register. The other parts are left in memory.
    std::vector<PieceId> split(PieceId piece);

private:
    // Each gives the windows to cut out of the piece, in order.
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
    std::vector<Point> calls_;       ///< Where each destroys registers.
    std::vector<bool> has_slot_use_; ///< For each instruction: it can take only one.
    std::vector<PieceId> parts_;
};

} // namespace polyc::x86
