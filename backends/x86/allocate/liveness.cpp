// Liveness by path exploration: from each use, walk up the graph until a definition. The work is
// the size of the answer, with no sets of all registers for all blocks.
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
        blocks_.clear();
        mark_uses(uses);
        walk_up();
        std::sort(blocks_.begin(), blocks_.end());

        Slice ranges{static_cast<std::uint32_t>(liveness_.ranges.size())};
        for (const BlockId block : blocks_)
            add_ranges(block, uses, ranges);
        return ranges;
    }

private:
    struct Mark {
        Register reg; ///< The rest holds only for this register.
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

    /// Takes the block's uses off the front of `uses`.
    void add_ranges(BlockId block, std::span<const Use>& uses, Slice& ranges) {
        const Range whole = numbering_.range_of(block);
        Range range = {whole.start, whole.start};
        for (; !uses.empty() && uses[0].point < whole.end; uses = uses.subspan(1)) {
            const Use& use = uses[0];
            if (!use.reads) {
                liveness_.extend(ranges, range);
                range.start = use.point + 1;
            }
            range.end = use.point + (use.writes ? 2 : 1);
        }
        if (marks_[block].live_out)
            range.end = whole.end;
        liveness_.extend(ranges, range);
    }

    const Function& function_;
    const Numbering& numbering_;
    Liveness& liveness_;
    Register reg_;
    IdVector<BlockId, Mark> marks_;
    std::vector<BlockId> blocks_; ///< Those marked for this register.
    std::vector<BlockId> work_;
};

/// An instruction has at most one memory operand, a store to a slot must fill it, and there is no
/// store of a 64-bit immediate.
bool admits_slot(const Instruction& instruction, int traits, RegisterInfo reg) {
    return (traits & MemoryFirst) != 0 && !instruction.first.is_memory() &&
           !instruction.second.is_memory() && fits_32_bits(instruction.second.value) &&
           ((traits & WritesFirst) == 0 || reg.bank == Bank::Real || instruction.size == reg.size);
}

} // namespace

Numbering::Numbering(Function& function) {
    for (const BlockId block : function.blocks.ids()) {
        starts_.push_back(end());
        for (Instruction& instruction : function[block].instructions) {
            instructions_.push_back(&instruction);
            blocks_.push_back(block);
        }
    }
    starts_.push_back(end());
}

void Liveness::extend(Slice& slice, Range range) {
    if (range.start == range.end)
        return;
    if (slice.count > 0 && ranges.back().end == range.start) {
        ranges.back().end = range.end;
    } else {
        ranges.push_back(range);
        ++slice.count;
    }
}

void find_uses(const Function& function, Liveness& liveness) {
    // A counting sort by register.
    std::vector<std::pair<Register, Use>> found;
    found.reserve(4 * function.registers.size());
    IdVector<Register, std::uint32_t> counts(function.registers.size());
    Point point = 0;
    for (const Block& block : function.blocks) {
        for (const Instruction& instruction : block.instructions) {
            Instruction::visit_registers(instruction, [&](Register reg, int traits) {
                found.emplace_back(
                    reg, Use{point, (traits & ReadsFirst) != 0, (traits & WritesFirst) != 0,
                             admits_slot(instruction, traits, function.registers[reg])});
                ++counts[reg];
            });
            point += 2;
        }
    }

    liveness.lives.resize(counts.size());
    liveness.uses.resize(found.size());
    std::uint32_t first = 0;
    for (const Register reg : counts.ids()) {
        liveness.lives[reg].uses = {first, 0};
        first += counts[reg];
    }
    for (const auto& [reg, use] : found) {
        Slice& slice = liveness.lives[reg].uses;
        Use* next = &liveness.uses[slice.first + slice.count];
        if (slice.count > 0 && next[-1].point == use.point) {
            next[-1] = {use.point, use.reads || next[-1].reads, use.writes || next[-1].writes,
                        false};
        } else {
            *next = use;
            ++slice.count;
        }
    }
}

void find_ranges(const Function& function, const Numbering& numbering, Liveness& liveness) {
    RangeFinder finder(function, numbering, liveness);
    liveness.ranges.reserve(2 * function.registers.size());
    for (const Register reg : function.registers.ids()) {
        if (!is_physical(reg))
            liveness.lives[reg].ranges = finder.find(reg);
    }
}

std::vector<RegisterSet> find_fixed_registers(const Function& function,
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
