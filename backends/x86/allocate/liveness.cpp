// Liveness by path exploration: from each use, walk up the graph until a definition. The work is
// the size of the answer, with no sets of all registers for all blocks.
//
// The loops here run for every instruction, so `gnu::flatten` has all that they call inlined.
#include "backends/x86/allocate/liveness.hpp"

#include <algorithm>

namespace polyc::x86 {
namespace {

class RangeFinder {
public:
    RangeFinder(const Function& function, const Numbering& numbering, Liveness& liveness)
        : function_(function), numbering_(numbering), liveness_(liveness),
          marks_(function.blocks.size()) {}

    Slice find(Register reg) {
        reg_ = reg;
        std::span<const Use> uses = liveness_.lives[reg].uses.of(liveness_.uses);
        Slice ranges{static_cast<std::uint32_t>(liveness_.ranges.size())};
        if (uses.empty())
            return ranges;
        // Most registers are first written and last read in one block, and need no walk.
        if (const BlockId block = numbering_.block_at(uses.front().point);
            !uses.front().reads && block == numbering_.block_at(uses.back().point)) {
            add_ranges({uses.front().point, uses.back().point + 2}, false, uses, ranges);
            return ranges;
        }

        blocks_.clear();
        mark_uses(uses);
        walk_up();
        std::sort(blocks_.begin(), blocks_.end());
        for (const BlockId block : blocks_)
            add_ranges(numbering_.range_of(block), marks_[block].live_out, uses, ranges);
        return ranges;
    }

private:
    struct Mark {
        Register reg; ///< The flags are about this register, and are stale for any other.
        bool written = false;
        bool live_in = false;
        bool live_out = false;
    };

    Mark& mark_of(BlockId block) {
        if (marks_[block].reg != reg_) {
            marks_[block] = {reg_};
            blocks_.push_back(block);
        }
        return marks_[block];
    }

    void mark_live_in(BlockId block, Mark& mark) {
        if (!mark.written && !std::exchange(mark.live_in, true))
            work_.push_back(block);
    }

    void mark_uses(std::span<const Use> uses) {
        for (const Use& use : uses) {
            const BlockId block = numbering_.block_at(use.point);
            Mark& mark = mark_of(block);
            if (use.reads)
                mark_live_in(block, mark);
            mark.written |= use.writes;
        }
    }

    void walk_up() {
        while (!work_.empty()) {
            const BlockId block = work_.back();
            work_.pop_back();
            for (const BlockId predecessor : function_[block].predecessors) {
                Mark& mark = mark_of(predecessor);
                mark.live_out = true;
                mark_live_in(predecessor, mark);
            }
        }
    }

    /// Adds the ranges within one block, whose uses it takes off the front of `uses`.
    void add_ranges(Range whole, bool is_live_out, std::span<const Use>& uses, Slice& ranges) {
        Range range = {whole.start, whole.start};
        for (; !uses.empty() && uses[0].point < whole.end; uses = uses.subspan(1)) {
            const Use& use = uses[0];
            if (!use.reads) {
                liveness_.extend(ranges, range);
                range.start = use.point + 1;
            }
            range.end = use.point + (use.writes ? 2 : 1);
        }
        if (is_live_out)
            range.end = whole.end;
        liveness_.extend(ranges, range);
    }

    const Function& function_;
    const Numbering& numbering_;
    Liveness& liveness_;
    Register reg_;
    IdVector<BlockId, Mark> marks_;
    std::vector<BlockId> blocks_; ///< The blocks that are marked for `reg_`.
    std::vector<BlockId> work_;
};

} // namespace

Numbering::Numbering(Function& function) : starts_(function.blocks.size() + 1) {
    for (const BlockId block : function.blocks.ids())
        starts_[block.index + 1] = starts_[block.index] + 2 * function[block].instructions.size();
    end_ = starts_.back();
    instructions_.resize(end_ / 2);
    blocks_.resize(end_ / 2);
    std::size_t at = 0;
    for (const BlockId block : function.blocks.ids()) {
        for (Instruction& instruction : function[block].instructions) {
            instructions_[at] = &instruction;
            blocks_[at++] = block;
        }
    }
}

[[gnu::flatten]] void find_uses(const Function& function, const Numbering& numbering,
                                Liveness& liveness) {
    // One walk counts the uses of each register, so that a second can put them in their places.
    liveness.lives.resize(function.registers.size());
    std::vector<std::uint32_t> counts(function.registers.size());
    for (Point point = 0; point < numbering.end(); point += 2) {
        Instruction::visit_registers(numbering.instruction_at(point),
                                     [&](Register reg, int) { ++counts[reg.index]; });
    }
    std::uint32_t total = 0;
    for (std::size_t at = physical_count; at < counts.size(); ++at) {
        liveness.lives[Register(at)].uses = {total, 0};
        total += counts[at];
    }
    liveness.uses.resize(total);

    for (Point point = 0; point < numbering.end(); point += 2) {
        Instruction::visit_registers(
            numbering.instruction_at(point), [&](Register reg, int traits) {
                if (is_physical(reg))
                    return;
                Slice& slice = liveness.lives[reg].uses;
                Use* next = liveness.uses.data() + slice.first + slice.count;
                const bool reads = (traits & ReadsFirst) != 0;
                const bool writes = (traits & WritesFirst) != 0;
                if (slice.count > 0 && next[-1].point == point) {
                    next[-1] = {point, reads || next[-1].reads, writes || next[-1].writes};
                } else {
                    *next = {point, reads, writes};
                    ++slice.count;
                }
            });
    }
}

[[gnu::flatten]] void find_ranges(const Function& function, const Numbering& numbering,
                                  Liveness& liveness) {
    RangeFinder finder(function, numbering, liveness);
    liveness.ranges.reserve(2 * function.registers.size());
    for (const Register reg : function.registers.ids()) {
        if (!is_physical(reg))
            liveness.lives[reg].ranges = finder.find(reg);
    }
}

[[gnu::flatten]] std::vector<RegisterSet> find_fixed_registers(const Function& function,
                                                               const Numbering& numbering) {
    // Selection names a physical register only for a few instructions within one block.
    std::vector<RegisterSet> fixed(numbering.end());
    RegisterSet live = 0;
    for (Point point = numbering.end(); point > 0;) {
        point -= 2;
        const Instruction& instruction = numbering.instruction_at(point);
        RegisterSet reads = info(instruction.operation).reads;
        RegisterSet writes = info(instruction.operation).writes;
        if (instruction.is(Operation::Call) || instruction.is(Operation::Return))
            reads = instruction.extra;
        if (instruction.is(Operation::Call))
            writes = function.target.caller_saved();
        Instruction::visit_registers(instruction, [&](Register reg, int traits) {
            if (is_physical(reg)) {
                reads |= (traits & ReadsFirst) != 0 ? set_of(reg) : 0;
                writes |= (traits & WritesFirst) != 0 ? set_of(reg) : 0;
            }
        });
        fixed[point + 1] = live | writes;
        live = (live & ~writes) | reads;
        fixed[point] = live;
    }
    return fixed;
}

} // namespace polyc::x86
