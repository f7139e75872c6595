// The state of register allocation. The life of a virtual register starts as one piece, and may be
// split into several. Each piece is held in one place: a physical register, or the value's slot.
#pragma once

#include "backends/x86/allocate/liveness.hpp"

namespace polyc::x86 {

using PieceId = Id<struct PieceTag>;

/// What to try next with a piece that finds no register. Each cuts finer than the one before.
enum class Remedy : std::uint8_t {
    SplitAtLoops,  ///< Cut where the piece enters and leaves loops.
    SplitAtCalls,  ///< Cut before and after each call, which would destroy most registers.
    SplitIntoRuns, ///< Cut out the runs of uses that can share one load.
    Spill,         ///< Live in memory, except at the instructions that need a register.
    None,          ///< The piece spans one instruction, so it must get a register.
};

/// A part of a virtual register's life. Cuts fall between instructions, never within one.
struct Piece {
    Register value; ///< The virtual register that this is a piece of.
    Slice ranges;   ///< Where the piece is live. Empty once other pieces have replaced it.
    Slice uses;     ///< The instructions in those ranges that read or write the value.
    Remedy remedy = Remedy::SplitAtLoops;
    Register physical =
        {};           ///< The register that holds the piece. None if it waits or is in memory.
    float weight = 0; ///< Set before an eviction: only a heavier piece may evict this one.
};

struct Allocation {
    Function& function;
    Numbering numbering{function};
    Liveness liveness = {};
    IdVector<PieceId, Piece> pieces = {};

    std::span<const Range> ranges_of(PieceId piece) const {
        return pieces[piece].ranges.of(liveness.ranges);
    }
    std::span<const Use> uses_of(PieceId piece) const {
        return pieces[piece].uses.of(liveness.uses);
    }
    float frequency_at(Point point) const { return function[numbering.block_at(point)].frequency; }

    /// A guess at the loads and stores that would run if the piece lived in memory.
    float spill_cost(PieceId piece) const {
        float cost = 0;
        for (const Use& use : uses_of(piece))
            cost += frequency_at(use.point) * (use.reads && use.writes ? 3.0F : 1.0F);
        return cost;
    }
};

/// Gives every piece a register or leaves it in memory, splitting as needed.
void assign_registers(Allocation& allocation);

/// Puts the assignment into the code, with the moves that carry values between their pieces.
void rewrite(Allocation& allocation);

} // namespace polyc::x86
