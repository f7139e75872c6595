#include "backends/x86/allocate/coalesce.hpp"

#include <algorithm>

namespace polyc::x86 {
namespace {

/// Merging takes time in the number of ranges, so a long chain of copies would be quadratic.
constexpr std::uint32_t max_ranges = 128;

class Coalescer {
public:
    Coalescer(Function& function, Liveness& liveness)
        : function_(function), liveness_(liveness), merged_into_(function.registers.size()) {}

    /// Union-find, with path halving.
    Register leader(Register reg) {
        while (const Register parent = merged_into_[reg]) {
            if (merged_into_[parent])
                merged_into_[reg] = merged_into_[parent];
            reg = merged_into_[reg];
        }
        return reg;
    }

    bool merge(Register kept, Register other) {
        RegisterInfo& kind = function_.registers[kept];
        if (kept == other || kind.bank != function_.registers[other].bank || !join(kept, other))
            return false;
        kind.size = std::max(kind.size, function_.registers[other].size);
        merged_into_[other] = kept;
        return true;
    }

private:
    /// Gives `kept` the ranges of both, unless they overlap.
    bool join(Register kept, Register other) {
        Slice& first = liveness_.lives[kept].ranges;
        Slice& second = liveness_.lives[other].ranges;
        if (first.count + second.count > max_ranges)
            return false;
        both_.resize(first.count + second.count);
        std::ranges::merge(first.of(liveness_.ranges), second.of(liveness_.ranges), both_.begin(),
                           {}, &Range::start, &Range::start);
        const auto overlap = [](Range a, Range b) { return a.end > b.start; };
        if (std::adjacent_find(both_.begin(), both_.end(), overlap) != both_.end())
            return false;

        second = {};
        first = {static_cast<std::uint32_t>(liveness_.ranges.size())};
        for (const Range range : both_)
            liveness_.extend(first, range);
        return true;
    }

    Function& function_;
    Liveness& liveness_;
    IdVector<Register, Register> merged_into_;
    std::vector<Range> both_;
};

std::vector<Point> copies_by_frequency(const Function& function, const Numbering& numbering) {
    std::vector<std::pair<float, Point>> weighed;
    for (Point point = 0; point < numbering.end(); point += 2) {
        const Instruction& instruction = numbering.instruction_at(point);
        if (!instruction.is_copy() || is_physical(instruction.first.base) ||
            is_physical(instruction.second.base))
            continue;
        // A copy left on an edge costs a jump too.
        const Block& block = function[numbering.block_at(point)];
        weighed.emplace_back(-block.frequency * (block.source ? 1.0F : 1.5F), point);
    }
    std::ranges::sort(weighed);
    std::vector<Point> copies(weighed.size());
    std::ranges::transform(weighed, copies.begin(), &std::pair<float, Point>::second);
    return copies;
}

} // namespace

void coalesce(Function& function, const Numbering& numbering, Liveness& liveness) {
    Coalescer coalescer(function, liveness);
    bool merged = false;
    for (const Point point : copies_by_frequency(function, numbering)) {
        const Instruction& copy = numbering.instruction_at(point);
        merged |=
            coalescer.merge(coalescer.leader(copy.second.base), coalescer.leader(copy.first.base));
    }
    if (!merged)
        return;

    for (Block& block : function.blocks) {
        for (Instruction& instruction : block.instructions) {
            Instruction::visit_registers(instruction,
                                         [&](Register& reg, int) { reg = coalescer.leader(reg); });
            if (instruction.is_copy() && instruction.first == instruction.second)
                instruction = {};
        }
    }
    find_uses(function, numbering, liveness);
}

} // namespace polyc::x86
