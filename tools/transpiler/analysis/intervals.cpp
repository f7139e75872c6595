// Arithmetic on intervals.
#include "tools/transpiler/analysis/ranges.hpp"

namespace polyc::transpiler {
namespace {

std::optional<std::int64_t> exact_value(Operation operation, std::int64_t left,
                                        std::int64_t right) {
    std::int64_t result = 0;
    bool overflows = false;
    switch (operation) {
    case Operation::Add: overflows = __builtin_add_overflow(left, right, &result); break;
    case Operation::Subtract: overflows = __builtin_sub_overflow(left, right, &result); break;
    case Operation::Multiply: overflows = __builtin_mul_overflow(left, right, &result); break;
    default: result = left == INT64_MIN && right == -1 ? INT64_MAX : left / right;
    }
    return overflows ? std::nullopt : std::optional(result);
}

/// The extremes are at the corners, as long as a divisor keeps its sign.
std::optional<Interval> over_corners(Operation operation, Interval left, Interval right) {
    Interval result;
    if (left.is_empty() || right.is_empty())
        return result;
    for (const std::int64_t first : {left.low, left.high}) {
        for (const std::int64_t second : {right.low, right.high}) {
            const std::optional<std::int64_t> corner = exact_value(operation, first, second);
            if (!corner)
                return std::nullopt;
            result = result | Interval{*corner, *corner};
        }
    }
    return result;
}

} // namespace

Interval Interval::operator&(Interval other) const {
    const Interval common = {std::max(low, other.low), std::min(high, other.high)};
    return common.is_empty() ? Interval() : common;
}

Interval interval_of(TypeId type) {
    if (type == boolean_type)
        return {0, 1};
    if (type == byte_type)
        return {INT8_MIN, INT8_MAX};
    return type == integer_type ? Interval{INT32_MIN, INT32_MAX} : Interval{INT64_MIN, INT64_MAX};
}

std::optional<Interval> exact_result(Operation operation, Interval left, Interval right) {
    if (left.is_empty() || right.is_empty())
        return Interval();
    if (operation == Operation::Remainder) {
        const std::int64_t most = std::max({~right.low, std::max(right.high, INT64_C(1)) - 1});
        return (left | Interval{0, 0}) & Interval{-most, most};
    }
    if (operation != Operation::Divide)
        return over_corners(operation, left, right);
    const auto by = [&](Interval divisors) {
        return over_corners(operation, left, right & divisors).value_or(Interval());
    };
    return by({INT64_MIN, -1}) | by({1, INT64_MAX});
}

} // namespace polyc::transpiler
