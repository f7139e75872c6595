#include "backends/x86/allocate/split.hpp"

#include <algorithm>

namespace polyc::x86 {
namespace {

Range span_of(std::span<const Use> uses) {
    return {uses.front().point, uses.back().point + 2};
}

bool contains(Range outer, Range inner) {
    return outer.start <= inner.start && inner.end <= outer.end;
}

/// Where to halve a run: at a wide gap, and near the middle so that few halvings are needed.
std::size_t best_gap(std::span<const Use> uses) {
    const auto merit = [&](std::size_t at) {
        return std::size_t{uses[at].point - uses[at - 1].point} * std::min(at, uses.size() - at);
    };
    std::size_t best = 1;
    for (std::size_t at = 2; at < uses.size(); ++at)
        best = merit(at) > merit(best) ? at : best;
    return best;
}

/// Whether the instruction could use the slot of `value` in place of its register. It can have only
/// one memory operand, a store must fill the slot, and there is no store of a 64-bit immediate.
bool admits_slot(const Instruction& instruction, Register value, RegisterInfo kind) {
    int mentions = 0;
    int traits = 0;
    Instruction::visit_registers(instruction, [&](Register reg, int its_traits) {
        if (reg == value) {
            ++mentions;
            traits = its_traits;
        }
    });
    return mentions == 1 && (traits & MemoryFirst) != 0 && !instruction.first.is_memory() &&
           !instruction.second.is_memory() && fits_32_bits(instruction.second.value) &&
           ((traits & WritesFirst) == 0 || kind.bank == Bank::Real ||
            instruction.size == kind.size);
}

} // namespace

Splitter::Splitter(Allocation& allocation)
    : allocation_(allocation), has_slot_use_(allocation.numbering.end() / 2) {
    for (Point point = 0; point < allocation.numbering.end(); point += 2) {
        if (allocation.numbering.instruction_at(point).is(Operation::Call))
            calls_.push_back(point + 1);
    }
}

std::vector<PieceId> Splitter::split(PieceId piece) {
    const Remedy remedy = allocation_.pieces[piece].remedy;
    assert(remedy != Remedy::None);
    const auto try_cut = [&](const std::vector<Range>& windows, Remedy inside, Remedy outside) {
        if (!windows.empty())
            cut(piece, windows, inside, outside);
        return !windows.empty();
    };
    using enum Remedy;
    const bool is_split =
        (remedy <= SplitAtLoops && try_cut(loops_within(piece), SplitAtLoops, SplitAtCalls)) ||
        (remedy <= SplitAtCalls && try_cut(stretches_around_calls(piece), Spill, SplitIntoRuns)) ||
        (remedy <= SplitIntoRuns && try_cut(runs_of_uses(piece), SplitIntoRuns, Spill));
    if (!is_split)
        try_cut(uses_needing_a_register(piece), None, Spill);

    std::vector<PieceId> wanting;
    for (const PieceId part : std::exchange(parts_, {})) {
        if (allocation_.pieces[part].uses.count == 0)
            continue;
        if (allocation_.pieces[part].remedy != Spill) {
            wanting.push_back(part);
        } else if (is_split) {
            const std::vector<PieceId> reloads = split(part);
            wanting.insert(wanting.end(), reloads.begin(), reloads.end());
        }
    }
    return wanting;
}

Range Splitter::range_of(LoopId loop) const {
    const Loop& blocks = allocation_.function.loops[loop];
    return {allocation_.numbering.range_of(blocks.first).start,
            allocation_.numbering.range_of(blocks.last).end};
}

bool Splitter::has_call(Range range) const {
    const auto call = std::ranges::lower_bound(calls_, range.start);
    return call != calls_.end() && *call < range.end;
}

/// The outermost loops that the piece meets but does not lie within. The moves then stand outside
/// them, and a value that a loop does not use keeps out of its way.
std::vector<Range> Splitter::loops_within(PieceId piece) const {
    const Function& function = allocation_.function;
    const std::span<const Range> ranges = allocation_.ranges_of(piece);
    const Range whole = {ranges.front().start, ranges.back().end};
    std::vector<Range> windows;
    Point point = 0;
    for (const Range range : ranges) {
        for (point = std::max(point, range.start); point < range.end;) {
            const BlockId block = allocation_.numbering.block_at(point);
            LoopId outermost;
            for (LoopId loop = function[block].loop; loop && !contains(range_of(loop), whole);
                 loop = function.loops[loop].parent)
                outermost = loop;
            if (outermost)
                windows.push_back(range_of(outermost));
            point = outermost ? windows.back().end : allocation_.numbering.range_of(block).end;
        }
    }
    return windows;
}

/// Around each call that the piece crosses, as far as the block's nearest uses; or nothing, if
/// saving and restoring at all those would cost more than living in memory.
std::vector<Range> Splitter::stretches_around_calls(PieceId piece) const {
    const std::span<const Use> uses = allocation_.uses_of(piece);
    std::vector<Range> windows;
    float cost = 0;
    for (const Range range : allocation_.ranges_of(piece)) {
        for (auto call = std::ranges::lower_bound(calls_, range.start);
             call != calls_.end() && *call < range.end; ++call) {
            if (!windows.empty() && *call < windows.back().end)
                continue;
            Range window = allocation_.numbering.range_of(allocation_.numbering.block_at(*call));
            const auto after = std::ranges::lower_bound(uses, *call, {}, &Use::point);
            if (after != uses.end())
                window.end = std::min(window.end, after->point);
            if (after != uses.begin())
                window.start = std::max(window.start, after[-1].point + 2);
            windows.push_back(window);
            cost += 1.5F * allocation_.frequency_at(*call);
        }
    }
    return cost < allocation_.spill_cost(piece) ? windows : std::vector<Range>();
}

/// Several uses in one block with no call between them, which can share one load.
std::vector<Range> Splitter::runs_of_uses(PieceId piece) const {
    const std::span<const Use> uses = allocation_.uses_of(piece);
    const std::span<const Range> ranges = allocation_.ranges_of(piece);
    const Numbering& numbering = allocation_.numbering;
    std::vector<Range> windows;
    const auto add_run = [&](std::span<const Use> run) {
        if (run.size() > 1)
            windows.push_back(span_of(run));
    };

    std::size_t first = 0;
    for (std::size_t at = 1; at <= uses.size(); ++at) {
        if (at == uses.size() ||
            numbering.block_at(uses[at].point) != numbering.block_at(uses[first].point) ||
            has_call({uses[at - 1].point, uses[at].point})) {
            add_run(uses.subspan(first, at - first));
            first = at;
        }
    }
    if (windows.size() == 1 && contains(windows[0], {ranges.front().start, ranges.back().end})) {
        windows.clear();
        const std::size_t gap = best_gap(uses);
        add_run(uses.first(gap));
        add_run(uses.subspan(gap));
    }
    return windows;
}

std::vector<Range> Splitter::uses_needing_a_register(PieceId piece) {
    std::vector<Range> windows;
    const Register value = allocation_.pieces[piece].value;
    const RegisterInfo kind = allocation_.function.registers[value];
    for (const Use& use : allocation_.uses_of(piece)) {
        if (admits_slot(allocation_.numbering.instruction_at(use.point), value, kind) &&
            !has_slot_use_[use.point / 2]) {
            has_slot_use_[use.point / 2] = true;
        } else {
            windows.push_back({use.point, use.point + 2});
        }
    }
    return windows;
}

/// Makes one part of what lies in each window, and one of all the rest.
void Splitter::cut(PieceId piece, std::span<const Range> windows, Remedy inside, Remedy outside) {
    // Copies, since the pools grow.
    std::vector<Range> ranges(allocation_.ranges_of(piece).begin(),
                              allocation_.ranges_of(piece).end());
    const std::vector<Use> uses(allocation_.uses_of(piece).begin(),
                                allocation_.uses_of(piece).end());
    const Register value = allocation_.pieces[piece].value;
    allocation_.pieces[piece].ranges = {};

    auto range = ranges.begin();
    auto use = uses.begin();
    const auto take_until = [&](Point end, std::vector<Range>& to_ranges,
                                std::vector<Use>& to_uses) {
        for (; range != ranges.end() && range->start < end; ++range) {
            to_ranges.push_back({range->start, std::min(range->end, end)});
            if (range->end > end) {
                range->start = end;
                break;
            }
        }
        for (; use != uses.end() && use->point < end; ++use)
            to_uses.push_back(*use);
    };

    std::vector<Range> rest_ranges;
    std::vector<Use> rest_uses;
    std::vector<Range> part_ranges;
    std::vector<Use> part_uses;
    for (const Range window : windows) {
        take_until(window.start, rest_ranges, rest_uses);
        take_until(window.end, part_ranges, part_uses);
        add_part(value, part_ranges, part_uses, inside);
        part_ranges.clear();
        part_uses.clear();
    }
    take_until(allocation_.numbering.end(), rest_ranges, rest_uses);
    add_part(value, rest_ranges, rest_uses, outside);
}

void Splitter::add_part(Register value, std::span<const Range> ranges, std::span<const Use> uses,
                        Remedy remedy) {
    if (ranges.empty())
        return;
    const auto append = [](auto& pool, auto items) {
        const Slice slice{static_cast<std::uint32_t>(pool.size()),
                          static_cast<std::uint32_t>(items.size())};
        pool.insert(pool.end(), items.begin(), items.end());
        return slice;
    };
    parts_.push_back(allocation_.pieces.add({value, append(allocation_.liveness.ranges, ranges),
                                             append(allocation_.liveness.uses, uses), remedy}));
}

} // namespace polyc::x86
