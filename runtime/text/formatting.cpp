// Numbers to text.
#include "runtime/text/decimal.hpp"
#include "runtime/text/numbers.hpp"

#include <algorithm>
#include <bit>
#include <limits>

namespace polyc::text {
namespace {

using Limits = std::numeric_limits<double>;

/// Divides by ten and gives the remainder, in pieces: i386 has no 64-bit division.
char take_last_digit(std::uint64_t& value) {
    const auto high = static_cast<std::uint32_t>(value >> 32);
    const auto low = static_cast<std::uint32_t>(value);
    const std::uint32_t middle = high % 10 << 16 | low >> 16;
    const std::uint32_t last = middle % 10 << 16 | (low & 0xFFFF);
    value = std::uint64_t{high / 10} << 32 | middle / 10 << 16 | last / 10;
    return static_cast<char>('0' + last % 10);
}

/// Writes the sign and leaves the magnitude. Returns false if there are no digits to follow.
bool start_real(Numeral& numeral, double& value) {
    if (__builtin_isnan(value)) {
        numeral.append("nan");
        return false;
    }
    if (__builtin_signbit(value)) {
        numeral.append('-');
        value = -value;
    }
    if (value > Limits::max())
        numeral.append("inf");
    return value <= Limits::max();
}

struct Rounded {
    std::int64_t digits = 0;
    int exponent = 0; ///< The power of ten that the first digit stands for.
};

/// The course library's method. It is not always correctly rounded, but it is what expected
/// outputs were made with, so its steps must stay as they are.
Rounded round_to_digits(double value, int count) {
    Rounded result;
    if (value < Limits::min()) { // The power of ten would lose its precision, and then vanish.
        value *= 1e22;
        result.exponent = -22;
    }
    double power = 1;
    for (; power * 10 <= value; ++result.exponent)
        power *= 10;
    for (; power > value; --result.exponent)
        power /= 10;
    value /= power;
    std::int64_t too_large = 1;
    for (int place = 0; place < count; ++place) {
        too_large *= 10;
        const int digit = static_cast<int>(value);
        result.digits = result.digits * 10 + digit;
        value = (value - digit) * 10;
    }
    if (value >= 5)
        ++result.digits;
    if (result.digits >= too_large) {
        auto digits = static_cast<std::uint64_t>(result.digits);
        take_last_digit(digits);
        return {static_cast<std::int64_t>(digits), result.exponent + 1};
    }
    return result;
}

Decimal exact_decimal(double magnitude) {
    constexpr int fraction_bits = Limits::digits - 1;
    constexpr std::int64_t leading_bit = std::int64_t{1} << fraction_bits;
    const auto bits = std::bit_cast<std::int64_t>(magnitude);
    const int field = static_cast<int>(bits >> fraction_bits);
    const Numeral significand =
        format_integer((bits & (leading_bit - 1)) | (field == 0 ? 0 : leading_bit));
    Decimal decimal;
    for (const char digit : significand.view())
        decimal.append(digit - '0', true);
    decimal.multiply_by_power_of_two(std::max(field, 1) + Limits::min_exponent - 2 - fraction_bits);
    return decimal;
}

} // namespace

Numeral format_integer(std::int64_t value) {
    Numeral numeral;
    auto magnitude = static_cast<std::uint64_t>(value);
    if (value < 0) {
        numeral.append('-');
        magnitude = -magnitude;
    }
    std::array<char, 20> reversed;
    std::size_t count = 0;
    do {
        reversed[count++] = take_last_digit(magnitude);
    } while (magnitude != 0);
    while (count > 0)
        numeral.append(reversed[--count]);
    return numeral;
}

Numeral format_scientific(double value, int digits) {
    Numeral numeral;
    if (value == 0)
        numeral.append('0');
    if (value == 0 || !start_real(numeral, value))
        return numeral;
    const auto [significand, exponent] =
        round_to_digits(value, std::clamp(digits, 1, Limits::max_digits10));
    const Numeral all = format_integer(significand);
    std::string_view fraction = all.view();
    numeral.append(fraction.front());
    fraction.remove_prefix(1);
    while (fraction.ends_with('0'))
        fraction.remove_suffix(1);
    if (!fraction.empty()) {
        numeral.append('.');
        numeral.append(fraction);
    }
    if (exponent != 0) {
        numeral.append('E');
        numeral.append(format_integer(exponent).view());
    }
    return numeral;
}

Numeral format_fixed(double value) {
    constexpr int places = 6;
    Numeral numeral;
    if (!start_real(numeral, value))
        return numeral;
    Decimal decimal = exact_decimal(value);
    decimal.round(places);
    const int point = decimal.point();
    for (int index = std::min(point - 1, 0); index < point + places; ++index) {
        if (index == point)
            numeral.append('.');
        numeral.append(static_cast<char>('0' + decimal.digit(index)));
    }
    return numeral;
}

} // namespace polyc::text
