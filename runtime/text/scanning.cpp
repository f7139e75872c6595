// Text to numbers.
#include "runtime/text/decimal.hpp"
#include "runtime/text/numbers.hpp"

#include <algorithm>

namespace polyc::text {
namespace {

bool take(std::string_view& text, char byte) {
    const bool found = text.starts_with(byte);
    text.remove_prefix(found ? 1 : 0);
    return found;
}

/// Takes a sign if there is one, and says whether it was a minus.
bool take_sign(std::string_view& text) {
    return !take(text, '+') && take(text, '-');
}

std::string_view take_digits(std::string_view& text) {
    std::size_t count = 0;
    while (count < text.size() && is_digit(text[count]))
        ++count;
    const std::string_view digits(text.data(), count);
    text.remove_prefix(count);
    return digits;
}

/// Takes an exponent only if it is whole: `1e` is the number 1, and a letter.
int take_exponent(std::string_view& text) {
    constexpr int beyond_any_numeral = 100'000'000;
    std::string_view rest = text;
    if (!take(rest, 'e') && !take(rest, 'E'))
        return 0;
    const bool negative = take_sign(rest);
    int exponent = 0;
    for (const char digit : take_digits(rest)) {
        exponent = std::min(exponent * 10 + (digit - '0'), beyond_any_numeral);
        text = rest;
    }
    return negative ? -exponent : exponent;
}

double nearest_double(std::string_view whole, std::string_view fraction, int exponent) {
    // Up to 15 digits and their power of ten are exact doubles, so one division rounds rightly.
    if (whole.size() + fraction.size() <= 15 && exponent == 0) {
        double digits = 0;
        double power = 1;
        for (const char digit : whole)
            digits = digits * 10 + (digit - '0');
        for (const char digit : fraction) {
            digits = digits * 10 + (digit - '0');
            power *= 10;
        }
        return digits / power;
    }
    Decimal decimal;
    for (const char digit : whole)
        decimal.append(digit - '0', true);
    for (const char digit : fraction)
        decimal.append(digit - '0', false);
    decimal.multiply_by_power_of_ten(exponent);
    return decimal.take_double();
}

} // namespace

Scanned<std::int64_t> scan_integer(std::string_view text) {
    std::string_view rest = text;
    const bool negative = take_sign(rest);
    const std::string_view digits = take_digits(rest);
    if (digits.empty())
        return {};
    const std::uint64_t largest = std::uint64_t{INT64_MAX} + (negative ? 1 : 0);
    std::uint64_t magnitude = 0;
    bool wrapped = false;
    for (const char digit : digits) {
        wrapped |= magnitude > INT64_MAX / 10;
        magnitude = magnitude * 10 + (digit - '0');
        wrapped |= magnitude > largest;
    }
    const auto value = static_cast<std::int64_t>(negative ? -magnitude : magnitude);
    return {value, text.size() - rest.size(), wrapped};
}

Scanned<double> scan_real(std::string_view text) {
    std::string_view rest = text;
    const bool negative = take_sign(rest);
    const std::string_view whole = take_digits(rest);
    const std::string_view fraction = take(rest, '.') ? take_digits(rest) : std::string_view();
    if (whole.empty() && fraction.empty())
        return {};
    const double magnitude = nearest_double(whole, fraction, take_exponent(rest));
    return {negative ? -magnitude : magnitude, text.size() - rest.size()};
}

std::int32_t parse_i32(std::string_view text) {
    return static_cast<std::int32_t>(scan_integer(without_leading_space(text)).value);
}

double parse_f64(std::string_view text) {
    return scan_real(without_leading_space(text)).value;
}

} // namespace polyc::text
