// Where each virtual register is used and live, on one numbering of the whole function.
#pragma once

#include "backends/x86/machine.hpp"

#include <span>
#include <vector>

namespace polyc::x86 {

/// Instruction `n` reads at point 2n and writes at point 2n + 1, so a value that dies at an
/// instruction can share its register with the result.
using Point = std::uint32_t;

/// From `start` up to, but without, `end`.
struct Range {
    Point start;
    Point end;
};

/// All that one instruction does with one register.
struct Use {
    Point point; ///< The instruction's first.
    bool reads;
    bool writes;
    bool may_be_memory;
};

/// Part of a pool. Pools only grow, which spares an allocation for every register.
struct Slice {
    std::uint32_t first = 0;
    std::uint32_t count = 0;

    template <class Item>
    std::span<const Item> of(const std::vector<Item>& pool) const {
        return {pool.data() + first, count};
    }
};

/// The points of a function's instructions. Adding or removing one outdates it.
class Numbering {
public:
    explicit Numbering(Function& function);

    Point end() const { return 2 * instructions_.size(); }
    Instruction& instruction_at(Point point) const { return *instructions_[point / 2]; }
    BlockId block_at(Point point) const { return blocks_[point / 2]; }
    Range range_of(BlockId block) const { return {starts_[block.index], starts_[block.index + 1]}; }

private:
    std::vector<Instruction*> instructions_;
    std::vector<BlockId> blocks_;
    std::vector<Point> starts_;
};

struct Liveness {
    struct Life {
        Slice ranges; ///< In order, and no two touch.
        Slice uses;   ///< In order.
    };

    IdVector<Register, Life> lives;
    std::vector<Range> ranges;
    std::vector<Use> uses;

    /// Adds to the slice at the end of the pool, joining ranges that touch.
    void extend(Slice& slice, Range range);
};

void find_uses(const Function& function, Liveness& liveness);
/// Needs the uses.
void find_ranges(const Function& function, const Numbering& numbering, Liveness& liveness);

/// For each point, the physical registers that the code itself names or a call destroys.
std::vector<RegisterSet> find_fixed_registers(const Function& function, const Numbering& numbering);

} // namespace polyc::x86
