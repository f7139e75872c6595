#include "ir/text/literals.hpp"

#include "support/decoding.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstdlib>

namespace polyc::ir::syntax {
namespace {

constexpr std::int64_t infinity_bits = 0x7FF0'0000'0000'0000;
constexpr std::int64_t fraction_mask = 0x000F'FFFF'FFFF'FFFF;
constexpr std::int64_t usual_nan_fraction = 0x0008'0000'0000'0000;

bool is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

bool is_bare(std::string_view name, bool may_have_dots) {
    const auto is_allowed = [&](char byte) {
        return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || byte == '_' ||
               is_digit(byte) || (byte == '.' && may_have_dots);
    };
    return !name.empty() && !is_digit(name[0]) && name[0] != '.' &&
           std::all_of(name.begin(), name.end(), is_allowed);
}

/// Appends the shortest digits that read back as `number`.
template <class Number>
void append_number(std::string& out, Number number) {
    std::array<char, 32> digits;
    char* const start = digits.data();
    out.append(start, std::to_chars(start, start + digits.size(), number).ptr);
}

std::optional<std::int64_t> parse_digits(std::string_view digits) {
    std::int64_t number = 0;
    if (std::from_chars(digits.data(), digits.data() + digits.size(), number).ec != std::errc())
        return std::nullopt;
    return number;
}

void append_real(std::string& out, std::int64_t bits) {
    const auto real = std::bit_cast<double>(bits);
    if (std::isnan(real)) {
        out += bits < 0 ? "-nan" : "nan";
        if ((bits & fraction_mask) != usual_nan_fraction)
            out += fmt::format(".{}", bits & fraction_mask);
        return;
    }
    const std::size_t start = out.size();
    append_number(out, real);
    if (out.find_first_not_of("-0123456789", start) == std::string::npos)
        out += ".0";
}

} // namespace

void append_constant(std::string& out, Type type, std::int64_t bits) {
    if (type == Type::F64)
        append_real(out, bits);
    else if (type == Type::Ptr && bits == 0)
        out += "null";
    else
        append_number(out, bits);
}

std::optional<std::int64_t> parse_integer(std::string_view digits, Type type) {
    const auto value = parse_digits(digits);
    return value && wrap(type, *value) == *value ? value : std::nullopt;
}

std::optional<std::int64_t> parse_real(std::string_view spelling) {
    if (spelling.find("nan") == std::string_view::npos) {
        errno = 0;
        const double real = std::strtod(std::string(spelling).c_str(), nullptr);
        // The tiniest reals are reported as out of range too, though they are kept.
        if (errno == ERANGE && (real == 0 || std::isinf(real)))
            return std::nullopt;
        return std::bit_cast<std::int64_t>(real);
    }
    std::int64_t fraction = usual_nan_fraction;
    if (const std::size_t dot = spelling.find('.'); dot != std::string_view::npos)
        fraction = parse_digits(spelling.substr(dot + 1)).value_or(0);
    if (fraction == 0 || fraction > fraction_mask)
        return std::nullopt;
    return (spelling[0] == '-' ? INT64_MIN : 0) | infinity_bits | fraction;
}

void append_quoted(std::string& out, std::string_view bytes) {
    const bool is_text = is_valid_utf8(bytes);
    out += '"';
    for (const unsigned char byte : bytes) {
        if (byte == '\n')
            out += "\\n";
        else if (byte == '\t')
            out += "\\t";
        else if (byte == '"' || byte == '\\')
            out += {'\\', static_cast<char>(byte)};
        else if (byte < ' ' || byte == 0x7F || (byte > 0x7F && !is_text))
            out += fmt::format("\\x{:02X}", byte);
        else
            out += static_cast<char>(byte);
    }
    out += '"';
}

std::string unquote(std::string_view quoted) {
    std::string bytes;
    for (std::size_t at = 1; quoted[at] != '"'; ++at) {
        if (quoted[at] != '\\') {
            bytes += quoted[at];
        } else if (const char escape = quoted[++at]; escape == 'x') {
            int byte = 0;
            std::from_chars(&quoted[at + 1], &quoted[at + 3], byte, 16);
            bytes += static_cast<char>(byte);
            at += 2;
        } else {
            bytes += escape == 'n' ? '\n' : escape == 't' ? '\t' : escape;
        }
    }
    return bytes;
}

void append_symbol(std::string& out, std::string_view name) {
    out += '@';
    if (is_bare(name, true))
        out += name;
    else
        append_quoted(out, name);
}

std::string symbol_name(std::string_view spelling) {
    spelling.remove_prefix(1);
    return spelling[0] == '"' ? unquote(spelling) : std::string(spelling);
}

void append_value(std::string& out, std::string_view name, std::uint32_t ordinal) {
    out += '%';
    if (name.empty()) {
        append_number(out, ordinal);
        return;
    }
    if (is_bare(name, false))
        out += name;
    else
        append_quoted(out, name);
    if (ordinal > 1) {
        out += '.';
        append_number(out, ordinal);
    }
}

std::string value_name(std::string_view spelling) {
    spelling.remove_prefix(1);
    if (spelling[0] == '"')
        return unquote(spelling);
    return std::string(is_digit(spelling[0]) ? "" : spelling.substr(0, spelling.find('.')));
}

} // namespace polyc::ir::syntax
