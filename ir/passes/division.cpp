// Divides by a constant without dividing: by shifting for a power of two, and otherwise by
// multiplying with a reciprocal in fixed point, after Granlund and Montgomery. Both round down, so
// a dividend that may be negative needs a correction, which its range often shows to be needless.
// A test for a multiple of an odd constant needs no remainder at all.
// Needs: simplify; then gvn, to share a quotient with its remainder. Keeps: the control-flow graph.
#include "ir/analysis/ranges.hpp"
#include "ir/passes/editing.hpp"
#include "ir/passes/passes.hpp"

namespace polyc::ir {
namespace {

using Wide = __uint128_t;

/// Stands for `multiplier / 2^shift`, a little more than one over the divisor.
struct Reciprocal {
    std::uint64_t multiplier;
    int shift;
};

/// The shortest one whose excess, times any dividend up to `magnitude`, changes no quotient.
Reciprocal reciprocal_of(std::uint64_t divisor, std::uint64_t magnitude, int least_shift) {
    for (int shift = least_shift;; ++shift) {
        const Wide power = Wide{1} << shift;
        const Wide multiplier = power / divisor + 1;
        if ((multiplier * divisor - power) * magnitude < power)
            return {static_cast<std::uint64_t>(multiplier), shift};
    }
}

/// Neither 0 nor -1, which can fail, nor the least integer, which has no absolute value.
std::int64_t expandable_divisor(const Function& function, ValueId value, Machine machine) {
    const Instruction& division = function[value];
    if (!is_integer_division(division))
        return 0;
    const std::int64_t divisor = function.integer_constant(division.operands[1]).value_or(0);
    if (divisor == least_of(division.type) || std::abs(divisor) < 2)
        return 0;
    const bool can_multiply = division.type == Type::I32 || machine == Machine::Registers64;
    return can_multiply || std::has_single_bit<std::uint64_t>(std::abs(divisor)) ? divisor : 0;
}

class Expansion {
public:
    Expansion(Function& function, const Ranges& ranges, Rewriter& rewriter, ValueId division)
        : function_(function), ranges_(ranges), out_(rewriter), division_(function[division]),
          dividend_(division_.operands[0]), range_(ranges.at(dividend_, division_.block)),
          width_(8 * size_of(division_.type)) {}

    ValueId expand(std::int64_t signed_divisor, Machine machine) {
        const std::int64_t divisor = std::abs(signed_divisor);
        const bool is_power = std::has_single_bit<std::uint64_t>(divisor);
        if (division_.is(Opcode::Rem) && is_power)
            return remainder_by_power(divisor);
        const ValueId quotient =
            is_power ? quotient_by_power(divisor) : quotient_by_reciprocal(divisor, machine);
        if (division_.is(Opcode::Rem))
            return out_.binary(Opcode::Sub, dividend_, out_.binary(Opcode::Mul, quotient, divisor));
        return signed_divisor > 0 ? quotient : out_.emit(Opcode::Neg, division_.type, {quotient});
    }

private:
    /// Whether a branch has found the bits of the dividend below `power` to be zero.
    bool is_multiple_of(std::int64_t power) const {
        return ranges_.any_condition(division_.block, [&](const Condition& condition) {
            const Instruction& masked = function_[condition.left];
            return condition.opcode == Opcode::Eq &&
                   (!condition.right || function_.integer_constant(condition.right) == 0) &&
                   masked.is(Opcode::And) && masked.operands[0] == dividend_ &&
                   (~function_.integer_constant(masked.operands[1]).value_or(0) & (power - 1)) == 0;
        });
    }

    /// One less than `power` for a negative dividend, and otherwise zero.
    ValueId bias(std::int64_t power) {
        const ValueId signs =
            power == 2 ? dividend_ : out_.binary(Opcode::Sar, dividend_, width_ - 1);
        return out_.binary(Opcode::Shr, signs, width_ - std::countr_zero<std::uint64_t>(power));
    }

    ValueId quotient_by_power(std::int64_t power) {
        const ValueId biased = range_.low >= 0 || is_multiple_of(power)
                                   ? dividend_
                                   : out_.binary(Opcode::Add, dividend_, bias(power));
        return out_.binary(Opcode::Sar, biased, std::countr_zero<std::uint64_t>(power));
    }

    ValueId remainder_by_power(std::int64_t power) {
        if (range_.low >= 0)
            return out_.binary(Opcode::And, dividend_, power - 1);
        const ValueId correction = bias(power);
        const ValueId biased = out_.binary(Opcode::Add, dividend_, correction);
        return out_.binary(Opcode::Sub, out_.binary(Opcode::And, biased, power - 1), correction);
    }

    ValueId quotient_by_reciprocal(std::int64_t divisor, Machine machine) {
        const auto [multiplier, shift] = reciprocal_of(divisor, range_.magnitude(), width_);
        const auto factor = static_cast<std::int64_t>(multiplier);
        ValueId quotient;
        if (width_ == 32 && machine == Machine::Registers64) {
            const ValueId wide =
                out_.binary(Opcode::Mul, out_.convert(Type::I64, dividend_), factor);
            quotient = out_.convert(Type::I32, out_.binary(Opcode::Sar, wide, shift));
        } else {
            quotient = out_.binary(Opcode::MulHigh, dividend_, factor);
            // A multiplier with its top bit set was taken as that much less than 2^width.
            if (wrap(division_.type, factor) < 0)
                quotient = out_.binary(Opcode::Add, quotient, dividend_);
            if (shift > width_)
                quotient = out_.binary(Opcode::Sar, quotient, shift - width_);
        }
        if (range_.low >= 0)
            return quotient;
        return out_.binary(Opcode::Sub, quotient, out_.binary(Opcode::Sar, dividend_, width_ - 1));
    }

    Function& function_;
    const Ranges& ranges_;
    Rewriter& out_;
    Instruction division_;
    ValueId dividend_;
    Range range_;
    int width_;
};

/// If `test` asks whether a remainder by an odd constant is zero, gives that remainder.
ValueId tested_remainder(const Function& function, const Instruction& test) {
    if ((!test.is(Opcode::Eq) && !test.is(Opcode::Ne)) ||
        function.integer_constant(test.operands[1]) != 0)
        return {};
    const Instruction& remainder = function[test.operands[0]];
    if (!remainder.is(Opcode::Rem))
        return {};
    const std::int64_t divisor = function.integer_constant(remainder.operands[1]).value_or(0);
    return divisor > 1 && divisor % 2 == 1 ? test.operands[0] : ValueId();
}

/// The number whose product with an odd one wraps to 1. Each of Newton's steps doubles its right
/// bits, of which the odd number itself has three.
std::uint64_t inverse_of(std::uint64_t odd) {
    std::uint64_t inverse = odd;
    for (int step = 0; step < 5; ++step)
        inverse *= 2 - odd * inverse;
    return inverse;
}

/// Multiplying by the inverse takes each multiple of the divisor to its quotient, and so every
/// other number to something beyond the quotients. One comparison then tells the two apart.
void test_by_inverse(Function& function, Rewriter& out, ValueId test, ValueId remainder) {
    const Type type = function[remainder].type;
    const ValueId dividend = function[remainder].operands[0];
    const std::int64_t divisor = function[function[remainder].operands[1]].immediate;
    const std::int64_t greatest_quotient = ~least_of(type) / divisor;
    const ValueId product =
        out.binary(Opcode::Mul, dividend, static_cast<std::int64_t>(inverse_of(divisor)));
    // This moves the least quotient to the least integer.
    const ValueId moved = out.binary(Opcode::Add, product, least_of(type) + greatest_quotient);
    const ValueId limit = function.constant(type, least_of(type) + 2 * greatest_quotient);
    function[test].opcode = function[test].is(Opcode::Eq) ? Opcode::Le : Opcode::Gt;
    function[test].operands = {moved, limit};
}

/// Takes the remainders that nothing but such a test uses.
bool test_divisibility(Function& function) {
    const auto is_test = [&](ValueId value) {
        return static_cast<bool>(tested_remainder(function, function[value]));
    };
    if (!any_instruction(function, is_test))
        return false;
    const IdVector<ValueId, std::uint32_t> uses = function.count_uses();
    Rewriter rewriter(function);
    bool changed = false;
    for (const BlockId block : function.blocks.ids()) {
        rewriter.rewrite(block, [&](ValueId value) {
            const ValueId remainder = tested_remainder(function, function[value]);
            if (remainder && uses[remainder] == 1) {
                test_by_inverse(function, rewriter, value, remainder);
                function.erase(remainder);
                changed = true;
            }
        });
    }
    if (changed)
        function.sweep();
    return changed;
}

} // namespace

bool expand_divisions(Function& function, Machine machine) {
    const bool has_tested = test_divisibility(function);
    const auto divisor_of = [&](ValueId value) {
        return expandable_divisor(function, value, machine);
    };
    if (!any_instruction(function, [&](ValueId value) { return divisor_of(value) != 0; }))
        return has_tested;
    const ControlFlow flow(function);
    const Ranges ranges(function, flow);
    Rewriter rewriter(function);
    for (const BlockId block : function.blocks.ids()) {
        rewriter.rewrite(block, [&](ValueId value) {
            if (const std::int64_t divisor = divisor_of(value)) {
                Expansion expansion(function, ranges, rewriter, value);
                function.replace(value, expansion.expand(divisor, machine));
            }
        });
    }
    function.sweep();
    return true;
}

} // namespace polyc::ir
