// The state of register allocation: each virtual register's life, cut into pieces that are each
// held in one place.
#pragma once

#include "backends/x86/allocate/liveness.hpp"

namespace polyc::x86 {

using PieceId = Id<struct PieceTag>;

/// What to try next with a piece that finds no register. Each is finer than the one before.
enum class Remedy : std::uint8_t {
    SplitAtLoops,
    SplitAtCalls,
    SplitIntoRuns,
    Spill,
    None, ///< It is one instruction that needs a register.
};

/// Pieces meet only between instructions.
struct Piece {
    Register value;
    Slice ranges; ///< None once it has been split.
    Slice uses;
    Remedy remedy = Remedy::SplitAtLoops;
    Register physical = {}; ///< None while it waits, or if it lives in the value's slot.
    float weight = 0;       ///< What holding a register for a point saves.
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

    /// The loads and stores that the piece would take if it lived in memory.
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
