// Interval analysis. Instead of widening, a loop is first solved with nothing known of its phis,
// which is safe. It is then solved in the hope that the phis which start at zero or above stay
// there, and again without each hope that the result does not bear out.
#include "ir/analysis/ranges.hpp"

#include <algorithm>

namespace polyc::ir {
namespace {

using Wide = __int128_t;

constexpr int max_hopeful_rounds = 4;

/// If a result can wrap, it can be anything.
Range fitted(Type type, Wide low, Wide high) {
    const Range all = Range::of(type);
    if (low < all.low || high > all.high)
        return all;
    return {static_cast<std::int64_t>(low), static_cast<std::int64_t>(high)};
}

Range product(Type type, Range a, Range b) {
    const auto [low, high] = std::minmax(
        {Wide{a.low} * b.low, Wide{a.low} * b.high, Wide{a.high} * b.low, Wide{a.high} * b.high});
    return fitted(type, low, high);
}

Range quotient(Type type, Range a, Range b) {
    if (b.low < 0)
        return fitted(type, -Wide{a.magnitude()}, a.magnitude());
    const std::int64_t least = std::max<std::int64_t>(b.low, 1);
    const std::int64_t most = std::max<std::int64_t>(b.high, 1);
    return {a.low / (a.low < 0 ? least : most), a.high / (a.high < 0 ? most : least)};
}

Range remainder(Range a, Range b) {
    const auto most = static_cast<std::int64_t>(std::max<std::uint64_t>(b.magnitude(), 1) - 1);
    return {std::clamp<std::int64_t>(a.low, -most, 0), std::clamp<std::int64_t>(a.high, 0, most)};
}

/// The indices that get past a check. If none does, what follows never runs.
Range passing(Range index, Range size) {
    const std::int64_t last = std::max<std::int64_t>(size.high, 1) - 1;
    return {std::clamp<std::int64_t>(index.low, 0, last),
            std::clamp<std::int64_t>(index.high, 0, last)};
}

Range combined(Opcode opcode, Type type, Range a, Range b) {
    switch (opcode) {
    case Opcode::Add: return fitted(type, Wide{a.low} + b.low, Wide{a.high} + b.high);
    case Opcode::Sub: return fitted(type, Wide{a.low} - b.high, Wide{a.high} - b.low);
    case Opcode::Mul: return product(type, a, b);
    case Opcode::Div: return quotient(type, a, b);
    case Opcode::Rem: return remainder(a, b);
    case Opcode::Sar: return {a.low >> b.low, a.high >> b.low};
    case Opcode::And: return b.low >= 0 ? Range{0, b.high} : Range::of(type);
    case Opcode::Bound: return a;
    case Opcode::Check: return passing(a, b);
    default: return Range::of(type);
    }
}

Range joined(Range a, Range b) {
    return {std::min(a.low, b.low), std::max(a.high, b.high)};
}

/// The part of `a` that can stand in this relation to something in `b`, if there is any.
std::optional<Range> satisfying(Opcode opcode, Range a, Range b) {
    Wide low = a.low;
    Wide high = a.high;
    if (opcode == Opcode::Ne && b.low == b.high) {
        low += static_cast<int>(a.low == b.low);
        high -= static_cast<int>(a.high == b.low);
    }
    if (opcode == Opcode::Eq || opcode == Opcode::Lt || opcode == Opcode::Le)
        high = std::min(high, Wide{b.high} - static_cast<int>(opcode == Opcode::Lt));
    if (opcode == Opcode::Eq || opcode == Opcode::Gt || opcode == Opcode::Ge)
        low = std::max(low, Wide{b.low} + static_cast<int>(opcode == Opcode::Gt));
    if (low > high)
        return std::nullopt;
    return fitted(Type::I64, low, high);
}

/// Whether one relation between two integers makes another hold.
bool implies(Opcode known, Opcode asked) {
    // A bit for each of less, equal and greater, in the order of the opcodes.
    constexpr std::array outcomes = {0b010, 0b101, 0b100, 0b110, 0b001, 0b011};
    const auto of = [&](Opcode opcode) {
        return outcomes[static_cast<int>(opcode) - static_cast<int>(Opcode::Eq)];
    };
    return (of(known) & ~of(asked)) == 0;
}

} // namespace

std::uint64_t Range::magnitude() const {
    return static_cast<std::uint64_t>(std::max(-Wide{low}, Wide{high}));
}

Ranges::Ranges(const Function& function, const ControlFlow& flow)
    : function_(function), flow_(flow), guards_(function.blocks.size()),
      known_(function.values.size()) {
    find_guards();
    const std::span<const BlockId> order = flow.loops.order();
    for (std::size_t at = 0; at < order.size();) {
        const LoopId loop = flow.loops.loop_of(order[at]);
        if (loop)
            solve(loop);
        else
            visit(order[at]);
        at += loop ? flow.loops[loop].size : 1;
    }
}

void Ranges::find_guards() {
    for (const BlockId block : flow_.loops.order().subspan(1)) {
        const BlockId parent = flow_.tree.parent(block);
        Guard& guard = guards_[block];
        if (function_[block].predecessors.size() == 1)
            guard.condition = condition_on(parent, block);
        guard.nearest = guard.condition.left ? block : guards_[parent].nearest;
        for (const ValueId compared : {guard.condition.left, guard.condition.right}) {
            if (compared)
                known_[compared].is_compared = true;
        }
    }
}

Condition Ranges::condition_of(ValueId test) const {
    const Instruction& comparison = function_[test];
    if (is_comparison(comparison.opcode) && is_integer(function_[comparison.operands[0]].type))
        return {comparison.opcode, comparison.operands[0], comparison.operands[1]};
    return {.left = test};
}

Condition Ranges::condition_on(BlockId from, BlockId to) const {
    const Instruction& branch = function_[function_[from].terminator()];
    if (!branch.is(Opcode::Branch))
        return {};
    Condition condition = condition_of(branch.operands[0]);
    if (function_[from].successors[0] != to)
        condition.opcode = negated(condition.opcode);
    return condition;
}

Range Ranges::anywhere(ValueId value) const {
    if (!value)
        return {0, 0};
    const Instruction& instruction = function_[value];
    if (instruction.is(Opcode::Constant))
        return {instruction.immediate, instruction.immediate};
    const Range all = Range::of(instruction.type);
    return value.index < known_.size() && known_[value].range.is_within(all) ? known_[value].range
                                                                             : all;
}

Range Ranges::narrowed(Range range, ValueId value, const Condition& condition) const {
    if (value == condition.left)
        return satisfying(condition.opcode, range, anywhere(condition.right)).value_or(range);
    if (value == condition.right) {
        return satisfying(mirrored(condition.opcode), range, anywhere(condition.left))
            .value_or(range);
    }
    return range;
}

Range Ranges::at(ValueId value, BlockId block) const {
    Range range = anywhere(value);
    if (range.low != range.high && value.index < known_.size() && known_[value].is_compared) {
        any_condition(block, [&](const Condition& condition) {
            range = narrowed(range, value, condition);
            return false;
        });
    }
    return range;
}

std::optional<bool> Ranges::decide(ValueId test, BlockId block) const {
    const Condition question = condition_of(test);
    const Range left = at(question.left, block);
    const Range right = at(question.right, block);
    for (const bool answer : {true, false}) {
        if (!satisfying(answer ? negated(question.opcode) : question.opcode, left, right))
            return answer;
    }
    std::optional<bool> answer;
    any_condition(block, [&](Condition known) {
        if (known.left == question.right)
            known = {mirrored(known.opcode), known.right, known.left};
        if (known.left != question.left || known.right != question.right)
            return false;
        if (implies(known.opcode, question.opcode) ||
            implies(known.opcode, negated(question.opcode)))
            answer = implies(known.opcode, question.opcode);
        return answer.has_value();
    });
    return answer;
}

bool Ranges::is_below(ValueId value, ValueId limit, BlockId block) const {
    const auto is_below_in = [&](ValueId candidate, BlockId where, const Condition& also) {
        const auto says_so = [&](const Condition& known) {
            return (known.opcode == Opcode::Lt && known.left == candidate &&
                    known.right == limit) ||
                   (known.opcode == Opcode::Gt && known.left == limit && known.right == candidate);
        };
        return at(candidate, where).high < at(limit, where).low || says_so(also) ||
               any_condition(where, says_so);
    };
    if (is_below_in(value, block, {}))
        return true;

    // A rotated loop tests its counter on each way into the header.
    const Instruction& phi = function_[value];
    const BlockId home = function_[limit].block;
    if (!phi.is(Opcode::Phi) ||
        (home && (home == phi.block || !flow_.tree.dominates(home, phi.block))))
        return false;
    for (std::size_t way = 0; way < phi.operands.size(); ++way) {
        const BlockId from = function_[phi.block].predecessors[way];
        if (!is_below_in(phi.operands[way], from, condition_on(from, phi.block)))
            return false;
    }
    return true;
}

/// All that can arrive at a phi, but for what comes from inside the loop `leaving_out`.
Range Ranges::merged(ValueId phi, LoopId leaving_out) const {
    const BlockId block = function_[phi].block;
    Range range{INT64_MAX, INT64_MIN};
    for (std::size_t way = 0; way < function_[phi].operands.size(); ++way) {
        const BlockId from = function_[block].predecessors[way];
        const ValueId value = function_[phi].operands[way];
        if (!leaving_out || !flow_.loops.contains(leaving_out, from))
            range = joined(range, narrowed(at(value, from), value, condition_on(from, block)));
    }
    return range;
}

Range Ranges::computed(const Instruction& instruction) const {
    const Type type = instruction.type;
    const auto operand = [&](std::size_t index) {
        return at(instruction.operands[index], instruction.block);
    };
    switch (info(instruction.opcode).shape) {
    case Shape::Arithmetic:
    case Shape::Integer: return combined(instruction.opcode, type, operand(0), operand(1));
    case Shape::Negation: return combined(Opcode::Sub, type, {0, 0}, operand(0));
    case Shape::Comparison: return {0, 1};
    case Shape::Selection: return joined(operand(1), operand(2));
    case Shape::Conversion:
        if (is_integer(function_[instruction.operands[0]].type))
            return fitted(type, operand(0).low, operand(0).high);
        return Range::of(type);
    default: return Range::of(type);
    }
}

void Ranges::visit(BlockId block) {
    const LoopId loop = flow_.loops.headed_by(block);
    for (const ValueId value : function_[block].instructions) {
        const Instruction& instruction = function_[value];
        if (!is_integer(instruction.type))
            continue;
        Known& known = known_[value];
        if (!instruction.is(Opcode::Phi)) {
            known.range = computed(instruction);
        } else if (!loop) {
            known.range = merged(value);
        } else if (known.is_hoped) {
            known.is_hoped = merged(value, loop).low >= 0 && known.range.high >= 0;
            known.range.low = known.is_hoped ? 0 : known.range.low;
        }
    }
}

void Ranges::solve(LoopId loop) {
    struct Phi {
        ValueId value;
        Range safe;
    };
    const auto visit_all = [&] {
        for (const BlockId block : flow_.loops.blocks(loop))
            visit(block);
    };
    visit_all();
    if (flow_.loops.is_irreducible())
        return;
    std::vector<Phi> phis;
    for (const BlockId block : flow_.loops.blocks(loop)) {
        if (!flow_.loops.headed_by(block))
            continue;
        for (const ValueId phi : function_.phis(block)) {
            if (is_integer(function_[phi].type)) {
                phis.push_back({phi, merged(phi)});
                known_[phi].is_hoped = phis.back().safe.low < 0;
            }
        }
    }
    bool has_failed = !phis.empty();
    for (int round = 1; has_failed; ++round) {
        for (const Phi& phi : phis) {
            known_[phi.value].range = phi.safe;
            known_[phi.value].is_hoped &= round <= max_hopeful_rounds;
        }
        visit_all();
        has_failed = false;
        for (const Phi& phi : phis) {
            if (known_[phi.value].is_hoped && merged(phi.value).low < 0) {
                known_[phi.value].is_hoped = false;
                has_failed = true;
            }
        }
    }
}

} // namespace polyc::ir
