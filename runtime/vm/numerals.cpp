#include "runtime/vm/numerals.hpp"

#include "runtime/text/numbers.hpp"
#include "support/decoding.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>

namespace polyc::vm {
namespace {

/// Gives 1 or -1.
double take_sign(std::string_view& text) {
    const bool is_negative = text.starts_with('-');
    if (is_negative || text.starts_with('+'))
        text.remove_prefix(1);
    return is_negative ? -1 : 1;
}

/// JavaScript's form: the shortest digits that read back, with an exponent only at the extremes.
std::string format_shortest(double number) {
    if (std::isnan(number))
        return "NaN";
    if (number < 0)
        return '-' + format_shortest(-number);
    if (std::isinf(number))
        return "Infinity";
    std::array<char, 32> buffer{};
    std::to_chars(buffer.data(), buffer.data() + buffer.size(), std::abs(number),
                  std::chars_format::scientific);
    const std::string_view written = buffer.data();
    std::string digits(written.substr(0, written.find('e')));
    const int point = text::parse_i32(written.substr(digits.size() + 1)) + 1;
    if (point > 21 || point <= -6)
        return digits + (point > 0 ? "e+" : "e") + std::to_string(point - 1);

    std::erase(digits, '.');
    if (point <= 0)
        return "0." + std::string(-point, '0') + digits;
    if (point >= std::ssize(digits))
        return digits + std::string(point - digits.size(), '0');
    return digits.insert(point, ".");
}

} // namespace

Value make_real(double number, Rules rules) {
    if (rules == Rules::Vms)
        return {Tag::Real, std::bit_cast<std::int32_t>(static_cast<float>(number))};
    return Value::real(number);
}

double real_in(Value number, Rules rules) {
    if (rules == Rules::Vms)
        return std::bit_cast<float>(number.index());
    return number.is(Tag::Real) ? number.as_real() : static_cast<double>(number.bits);
}

Value make_whole(double number) {
    if (std::abs(number) <= greatest_exact)
        return Value::integer(static_cast<std::int64_t>(number));
    return Value::real(number);
}

std::string format_real(double number, Rules rules) {
    if (rules == Rules::Ewvm)
        return format_shortest(number);
    if (rules == Rules::Vms && std::isnan(number) && std::signbit(number))
        return "-nan";
    return std::string(text::format_fixed(number).view());
}

std::optional<Value> parse_integer(std::string_view text, Rules rules) {
    if (rules != Rules::Ewvm)
        return Value::integer(text::parse_i32(text));
    text = text::without_leading_space(text);
    const double sign = take_sign(text);
    const bool is_hexadecimal = text.starts_with("0x") || text.starts_with("0X");
    text.remove_prefix(is_hexadecimal ? 2 : 0);
    text = text.substr(
        0, text.find_first_not_of(is_hexadecimal ? "0123456789abcdefABCDEF" : "0123456789"));
    if (text.empty())
        return std::nullopt;
    const std::string digits = (is_hexadecimal ? "0x" : "") + std::string(text);
    return make_whole(sign * std::strtod(digits.c_str(), nullptr));
}

Value parse_real(std::string_view text, Rules rules) {
    text = text::without_leading_space(text);
    const auto scanned = text::scan_real(text);
    if (scanned.length > 0 || rules != Rules::Ewvm)
        return make_real(scanned.value, rules);
    const double sign = take_sign(text);
    return Value::real(text.starts_with("Infinity") ? sign * HUGE_VAL : NAN);
}

std::u16string to_utf16(std::string_view text) {
    std::u16string units;
    for (std::size_t at = 0; at < text.size();) {
        const auto first = static_cast<unsigned char>(text[at++]);
        const int length = std::countl_one(first);
        char32_t character = first & 0x7F >> length;
        int taken = 1;
        for (; taken < length && at < text.size() && !starts_character(text[at]); ++taken)
            character = character << 6 | (text[at++] & 0x3F);
        if (length == 1 || length > 4 || taken < length)
            character = 0xFFFD;
        if (character > 0xFFFF) {
            units += static_cast<char16_t>(0xD800 + ((character - 0x10000) >> 10));
            character = 0xDC00 + (character & 0x3FF);
        }
        units += static_cast<char16_t>(character);
    }
    return units;
}

} // namespace polyc::vm
