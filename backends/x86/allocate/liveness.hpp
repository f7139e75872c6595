// Where each virtual register is used and live, on one numbering of the whole function.
#pragma once

#include "backends/x86/machine.hpp"

#include <span>
#include <vector>

namespace polyc::x86 {

/// Instruction `n` reads at point 2n and writes at point 2n + 1, so a value that dies at an
/// instruction can share its register with the result.
using Point = std::uint32_t;

/// The points from `start` up to `end`, which is not included.
struct Range {
    Point start;
    Point end;
};

/// What one instruction does with one register, in all its operands together.
struct Use {
    Point point; ///< The point at which the instruction reads.
    bool reads;
    bool writes;
};

/// Adjacent items of a pool: one vector that all registers share, so that none allocates its own.
struct Slice {
    std::uint32_t first = 0;
    std::uint32_t count = 0;

    template <class Item>
    std::span<const Item> of(const std::vector<Item>& pool) const {
        return {pool.data() + first, count};
    }
};

/// Numbers the points of a function. It is out of date once an instruction is added or removed.
class Numbering {
public:
    explicit Numbering(Function& function);

    Point end() const { return end_; }
    Instruction& instruction_at(Point point) const { return *instructions_[point / 2]; }
    BlockId block_at(Point point) const { return blocks_[point / 2]; }
    Range range_of(BlockId block) const { return {starts_[block.index], starts_[block.index + 1]}; }

private:
    Point end_ = 0;
    std::vector<Instruction*> instructions_;
    std::vector<BlockId> blocks_; ///< The block of each instruction.
    std::vector<Point> starts_;   ///< The first point of each block, and then the end.
};

struct Liveness {
    struct Life {
        Slice ranges; ///< Where the register is live, in order. No two ranges touch.
        Slice uses;   ///< The instructions that use the register, in order.
    };

    IdVector<Register, Life> lives;
    // The pools that the slices are in.
    std::vector<Range> ranges;
    std::vector<Use> uses;

    /// Adds a range to `slice`, which must be the last in the pool. Ranges that touch are joined.
    void extend(Slice& slice, Range range) {
        if (range.start == range.end)
            return;
        if (slice.count > 0 && ranges.back().end == range.start) {
            ranges.back().end = range.end;
        } else {
            ranges.push_back(range);
            ++slice.count;
        }
    }
};

void find_uses(const Function& function, const Numbering& numbering, Liveness& liveness);
/// Call `find_uses` first.
void find_ranges(const Function& function, const Numbering& numbering, Liveness& liveness);

/// For each point, the physical registers that the code itself names or a call destroys.
std::vector<RegisterSet> find_fixed_registers(const Function& function, const Numbering& numbering);

} // namespace polyc::x86
