// The operations on 64-bit integers that are too long for the back end to write out each time.
#include "runtime/native/process.hpp"
#include "runtime/native/symbols.hpp"
#include "runtime/text/errors.hpp"

#include <bit>
#include <cstdint>

namespace polyc::native {

extern "C" std::int64_t polyc_f64_to_i64(double value) {
    if (value >= 0x1p63)
        return INT64_MAX;
    if (value > -0x1p63)
        return static_cast<std::int64_t>(value);
    return value < 0 ? INT64_MIN : 0; // NaN fails every comparison.
}

#ifndef __x86_64__
namespace {

constexpr std::uint32_t high(std::uint64_t value) {
    return value >> 32;
}

constexpr std::uint32_t low(std::uint64_t value) {
    return static_cast<std::uint32_t>(value);
}

constexpr std::uint64_t magnitude(std::int64_t value) {
    return value < 0 ? -static_cast<std::uint64_t>(value) : value;
}

struct Division {
    std::uint64_t quotient;
    std::uint64_t remainder;
};

/// The processor's own division. The quotient must fit in 32 bits.
Division divide_narrow(std::uint32_t upper, std::uint32_t lower, std::uint32_t divisor) {
    asm("divl %2" : "+a"(lower), "+d"(upper) : "rm"(divisor) : "cc");
    return {lower, upper};
}

[[gnu::always_inline]] inline Division divide(std::uint64_t dividend, std::uint64_t divisor) {
    if (high(dividend) < divisor && high(divisor) == 0)
        return divide_narrow(high(dividend), low(dividend), low(divisor));
    if (high(divisor) == 0) {
        const Division upper = divide_narrow(0, high(dividend), low(divisor));
        const Division lower = divide_narrow(upper.remainder, low(dividend), low(divisor));
        return {upper.quotient << 32 | lower.quotient, lower.remainder};
    }
    // The divisor's leading 32 bits give an estimate that is right, or one too large.
    const int zeros = std::countl_zero(high(divisor));
    const std::uint64_t half = dividend >> 1;
    const std::uint32_t estimate =
        low(divide_narrow(high(half), low(half), high(divisor << zeros)).quotient) >> (31 - zeros);
    const std::uint64_t quotient = estimate == 0 ? 0 : estimate - 1;
    const std::uint64_t remainder = dividend - quotient * divisor;
    if (remainder >= divisor)
        return {quotient + 1, remainder - divisor};
    return {quotient, remainder};
}

void check_division(std::int64_t dividend, std::int64_t divisor) {
    if (divisor == 0 || (divisor == -1 && dividend == INT64_MIN))
        fail(text::division_error);
}

} // namespace

extern "C" {

std::int64_t polyc_div_i64(std::int64_t dividend, std::int64_t divisor) {
    check_division(dividend, divisor);
    const std::uint64_t quotient = divide(magnitude(dividend), magnitude(divisor)).quotient;
    return static_cast<std::int64_t>((dividend < 0) != (divisor < 0) ? -quotient : quotient);
}

std::int64_t polyc_rem_i64(std::int64_t dividend, std::int64_t divisor) {
    check_division(dividend, divisor);
    const std::uint64_t remainder = divide(magnitude(dividend), magnitude(divisor)).remainder;
    return static_cast<std::int64_t>(dividend < 0 ? -remainder : remainder);
}

std::uint64_t polyc_div_u64(std::uint64_t dividend, std::uint64_t divisor) {
    return divide(dividend, divisor).quotient;
}

std::uint64_t polyc_rem_u64(std::uint64_t dividend, std::uint64_t divisor) {
    return divide(dividend, divisor).remainder;
}

std::int64_t polyc_mulhigh_i64(std::int64_t left, std::int64_t right) {
    const auto product = [](std::uint32_t a, std::uint32_t b) { return std::uint64_t{a} * b; };
    const std::uint64_t first = product(high(left), low(right)) + high(product(left, right));
    const std::uint64_t second = product(low(left), high(right)) + low(first);
    std::uint64_t upper = product(high(left), high(right)) + high(first) + high(second);
    // Read as unsigned, a negative factor was too large by two to the 64th.
    upper -= left < 0 ? right : 0;
    upper -= right < 0 ? left : 0;
    return static_cast<std::int64_t>(upper);
}

/// The back end writes this one out, but assembly that users have kept may call it.
double polyc_i64_to_f64(std::int64_t value) {
    // Both halves convert exactly, so the sum is the only rounding.
    return static_cast<std::int32_t>(high(value)) * 0x1p32 + low(value);
}

} // extern "C"

// What gcc calls for `long long` division, so that C objects link without libgcc.
POLYC_WEAK_ALIAS(__divdi3, polyc_div_i64);
POLYC_WEAK_ALIAS(__moddi3, polyc_rem_i64);
POLYC_WEAK_ALIAS(__udivdi3, polyc_div_u64);
POLYC_WEAK_ALIAS(__umoddi3, polyc_rem_u64);
#endif

} // namespace polyc::native
