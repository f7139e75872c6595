// May it? The second question: do the rounds depend on each other through memory?
//
// The vector loop does one access for several rounds, and then the next access for the same
// rounds. So an access now comes before those that stand later in the body but belong to an earlier
// round. That is the only change of order, and it is wrong only if the two touch the same bytes
// and one of them stores.
#include "ir/passes/vectorise/accesses.hpp"

#include <algorithm>

namespace polyc::ir::vectoriser {
namespace {

constexpr std::size_t max_accesses = 64;
constexpr std::size_t max_checks = 12;

Pattern pattern_of(std::optional<std::int32_t> stride, Type type) {
    if (stride == 0)
        return Pattern::Fixed;
    if (stride == size_of(type))
        return Pattern::Up;
    return stride == -size_of(type) ? Pattern::Down : Pattern::Strided;
}

/// Finds the stream and the cell of the last access.
void find_relatives(Accesses& accesses, const IdVector<AccessId, Linear>& forms) {
    const AccessId id(accesses.size() - 1);
    Access& access = accesses[id];
    for (const AccessId other : accesses.ids()) {
        // Two steps that are not constants may differ, unless they are one and the same.
        const bool keeps_pace = access.stride ? accesses[other].stride == access.stride
                                              : accesses[other].address == access.address;
        const auto distance = static_cast<std::int32_t>(forms[id].offset - forms[other].offset);
        if (!keeps_pace || accesses[other].type != access.type ||
            forms[other].unknowns != forms[id].unknowns || distance % size_of(access.type) != 0)
            continue;
        if (!access.stream) {
            access.stream = other;
            access.offset = distance;
        }
        if (!access.cell && distance == 0)
            access.cell = other;
    }
}

/// `first` stands before `second` in the body, and both are of one stream.
Verdict test_distance(const Access& first, const Access& second, int lanes) {
    const auto distance = static_cast<std::int32_t>(std::int64_t{second.offset} - first.offset);
    for (std::int64_t rounds = 1; rounds < lanes; ++rounds) {
        if (first.stride && std::abs(distance - *first.stride * rounds) >= size_of(first.type))
            continue;
        if (!first.stride)
            return Obstacle{"its rounds might all use one element of {0}", second.instruction};
        if (first.is_store)
            return Obstacle{"a round changes an element of {0} that the round before it uses",
                            first.instruction};
        return Obstacle{"a round reads an element of {0} that an earlier round has just written",
                        first.instruction};
    }
    return {};
}

/// The distances between the streams of two accesses at which they get in each other's way.
OverlapCheck check_for(const Access& first, const Access& second, int lanes) {
    const std::int64_t stride = first.stride.value_or(0);
    const std::int64_t other_stride = second.stride.value_or(0);
    const std::int64_t shift = std::int64_t{first.offset} - second.offset;
    OverlapCheck check = {
        first.stream, second.stream, {shift - size_of(second.type)}, {shift + size_of(first.type)}};
    if (stride == other_stride) {
        // `second` must not be where `first` will be in any of the next `lanes - 1` rounds.
        check.low.fixed += std::min(stride, stride * (lanes - 1));
        check.high.fixed += std::max(stride, stride * (lanes - 1));
    } else {
        // One may overtake the other at any time, so all that they touch must lie apart.
        const std::int64_t none = 0;
        check.low.per_round = std::min(stride, none) - std::max(other_stride, none);
        check.high.per_round = std::max(stride, none) - std::min(other_stride, none);
    }
    return check;
}

/// One check covers all the pairs of accesses of two streams.
void add_check(OverlapCheck check, std::vector<OverlapCheck>& checks) {
    if (check.to < check.from) {
        check = {check.to,
                 check.from,
                 {-check.high.fixed, -check.high.per_round},
                 {-check.low.fixed, -check.low.per_round}};
    }
    for (OverlapCheck& other : checks) {
        if (other.from == check.from && other.to == check.to) {
            other.low.fixed = std::min(other.low.fixed, check.low.fixed);
            other.high.fixed = std::max(other.high.fixed, check.high.fixed);
            return;
        }
    }
    checks.push_back(check);
}

/// The emitted test works in 32 bits.
bool is_testable(const Access& access) {
    constexpr std::int64_t limit = 1 << 24;
    return access.stride && std::abs(std::int64_t{*access.stride}) < limit &&
           std::abs(std::int64_t{access.offset}) < limit;
}

} // namespace

Verdict find_accesses(InnerLoop& loop, Accesses& accesses) {
    const Function& function = loop.function;
    IdVector<AccessId, Linear> forms;
    for (const BlockId block : loop.blocks) {
        for (const ValueId value : function[block].instructions) {
            if (!is_access(function[value]))
                continue;
            Access access = {value, function[value].operands[0],
                             accessed_type(function, function[value]),
                             function[value].is(Opcode::Store)};
            if (access.type == Type::Ptr)
                return Obstacle{"it moves pointers or strings, and only numbers fit in vectors",
                                value};
            std::optional<Linear> form = loop.linear(access.address);
            if (!form)
                return Obstacle{"its index into {0} does not move by the same step in each round",
                                value};
            if (form->step)
                access.stride = static_cast<std::int32_t>(*form->step);
            access.pattern = pattern_of(access.stride, access.type);
            if (access.is_store && access.pattern == Pattern::Fixed)
                return Obstacle{"all its rounds write to the same place in {0}", value};
            if (accesses.size() == max_accesses)
                return Obstacle{"its body is too long"};
            accesses.add(access);
            forms.add(std::move(*form));
            find_relatives(accesses, forms);
        }
    }
    return {};
}

Verdict test_dependences(const Accesses& accesses, std::span<const AccessId> order,
                         const Aliases& aliases, int lanes, std::vector<OverlapCheck>& checks) {
    for (std::size_t at = 0; at < order.size(); ++at) {
        const Access& first = accesses[order[at]];
        for (const AccessId later : order.subspan(at + 1)) {
            const Access& second = accesses[later];
            if ((!first.is_store && !second.is_store) || !may_alias(aliases, first, second))
                continue;
            if (first.stream == second.stream) {
                if (const Verdict verdict = test_distance(first, second, lanes))
                    return verdict;
                continue;
            }
            if (!is_testable(first) || !is_testable(second) || checks.size() > max_checks)
                return Obstacle{"what it uses of {0} may overlap what it uses of {1}",
                                first.instruction, second.instruction};
            add_check(check_for(first, second, lanes), checks);
        }
    }
    return {};
}

} // namespace polyc::ir::vectoriser
