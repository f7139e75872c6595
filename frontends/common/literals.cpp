// The lexer's decoding of numbers and strings. A literal that is wrong still makes a token of its
// kind, so that the rest of its statement is checked.
#include "frontends/common/lexer.hpp"

#include "frontends/common/ideas.hpp"

#include <bit>
#include <charconv>
#include <cmath>
#include <cstdlib>

namespace polyc::frontend {
namespace {

/// How much of `text`, which starts at a line end, looks like the rest of a string that ran over
/// it: the next line has a single quote, placed as a closing one is.
std::size_t length_of_runover(std::string_view text, char quote) {
    const std::string_view line = text.substr(0, text.find('\n', 1));
    const std::size_t at = line.find(quote);
    if (at == std::string_view::npos ||
        line.find_first_not_of(" !);", at + 1) != std::string_view::npos)
        return 0;
    return at + 1;
}

} // namespace

void Lexer::number(TokenKind kind, std::int64_t value) {
    emit(kind, tokens_.numbers.size());
    append_blank(tokens_.numbers) = value;
}

/// Nearly every integer is a few decimal digits, which cannot overflow.
[[gnu::flatten]] void Lexer::integer(int base, std::int64_t greatest) {
    constexpr std::size_t safe_length = 9;
    const std::string_view digits = text();
    bool is_plain = base == 10 || digits == "0";
    std::int64_t value = 0;
    for (const char digit : digits.substr(0, safe_length)) {
        is_plain &= digit >= '0' && digit <= '9';
        value = value * 10 + (digit - '0');
    }
    if (is_plain && digits.size() <= safe_length && value <= greatest)
        number(TokenKind::Integer, value);
    else
        unusual_integer(base, greatest);
}

[[gnu::noinline]] void Lexer::unusual_integer(int base, std::int64_t greatest) {
    std::int64_t value = 0;
    const auto [stop, error] = std::from_chars(start_, cursor, value, base);
    if (stop != cursor) {
        diagnostics_.error(position(), Code::InvalidNumber,
                           "{} is written in base {}, which has no digit '{}'", quote(text()), base,
                           *stop);
        value = 1;
    } else if (error != std::errc() || value > greatest) {
        diagnostics_.error(position(), Code::NumberOutOfRange,
                           "{} is too large; the greatest integer is {}", quote(text()), greatest);
        const Phrase* real =
            tokens_.phrasebook == nullptr ? nullptr : tokens_.phrasebook->find(Idea::RealType);
        if (real != nullptr && !real->is_lacking && base == 10 && text().size() < 40)
            diagnostics_.hint("with a point it is a '{}': {}.", real->spelling, text());
        value = 1;
    }
    number(TokenKind::Integer, value);
}

void Lexer::integer_or_least(TokenKind minus) {
    std::int64_t value = 0;
    std::from_chars(start_, cursor, value);
    if (-value == INT32_MIN && !tokens_.list.empty() && tokens_.list.back().kind == minus)
        number(TokenKind::Integer, value);
    else
        integer();
}

void Lexer::real() {
    // Unlike from_chars, strtod tells an overflow from a number that rounds to zero.
    const double value = std::strtod(std::string(text()).c_str(), nullptr);
    if (std::isinf(value)) {
        diagnostics_.error(position(), Code::NumberOutOfRange,
                           "{} is too large; the greatest real is about 1.797e308", quote(text()));
    }
    number(TokenKind::Real, std::bit_cast<std::int64_t>(value));
}

void Lexer::string(const StringSyntax& syntax) {
    const char closing_quote = cursor[-1];
    tokens_.escape_mark = syntax.escape;
    tokens_.escape_letters = syntax.letters;
    std::string bytes;
    while (*cursor != closing_quote) {
        if (cursor == end_ && syntax.spans_lines)
            return invalid(Code::UnclosedString, "this string is never closed");
        if (cursor == end_ || (*cursor == '\n' && !syntax.spans_lines)) {
            cursor += length_of_runover(rest(), closing_quote);
            return invalid(Code::UnclosedString, "this string is not closed on its line");
        }
        if (*cursor == '\0') {
            diagnostics_.error(position_of(cursor++), Code::InvalidCharacter,
                               "a string cannot hold the character NUL");
        } else if (!syntax.continuation.empty() && rest().starts_with(syntax.continuation)) {
            cursor += syntax.continuation.size();
        } else if (*cursor == syntax.escape && cursor + 1 != end_ && cursor[1] != '\n') {
            escape(syntax, bytes);
        } else {
            bytes += *cursor++;
        }
    }
    ++cursor;
    emit(TokenKind::String, tokens_.strings.size());
    tokens_.strings.push_back(bytes.substr(0, bytes.find('\0')));
}

void Lexer::escape(const StringSyntax& syntax, std::string& bytes) {
    const char* const first = cursor++;
    if (const std::size_t at = syntax.letters.find(*cursor); at != std::string_view::npos) {
        bytes += syntax.meanings[at];
        ++cursor;
        return;
    }

    if (syntax.has_universal_names && (*cursor == 'u' || *cursor == 'U'))
        return universal_name(bytes);

    unsigned value = 0;
    std::from_chars_result digits{cursor, std::errc::invalid_argument};
    if (syntax.has_hexadecimal && *cursor == 'x')
        digits = std::from_chars(cursor + 1, end_, value, 16);
    else if (syntax.base != 0)
        digits = std::from_chars(cursor, cursor + rest().substr(0, 3).size(), value, syntax.base);

    if (digits.ec != std::errc::invalid_argument) {
        cursor = digits.ptr;
        bytes += static_cast<char>(value);
        if (digits.ec != std::errc() || value > UINT8_MAX) {
            diagnostics_.error(position_of(first), Code::InvalidEscape,
                               "the escape {} is above 255, so it is not a byte",
                               quote({first, cursor}));
        }
    } else if (syntax.keeps_unknown) {
        bytes += syntax.escape;
    } else {
        do
            ++cursor;
        while (!starts_character(*cursor));
        diagnostics_.error(position_of(first), Code::InvalidEscape,
                           "unknown escape {0}; write '{1}{1}' for a '{1}'", quote({first, cursor}),
                           syntax.escape);
    }
}

/// `\u` and four hexadecimal digits, or `\U` and eight.
void Lexer::universal_name(std::string& bytes) {
    const char* const first = cursor - 1;
    const std::size_t wanted = *cursor++ == 'u' ? 4 : 8;
    const std::string_view digits = rest().substr(0, wanted);
    std::uint32_t code = 0;
    cursor = std::from_chars(digits.data(), digits.data() + digits.size(), code, 16).ptr;
    const SourceRange range = {position_of(first), position_of(cursor)};
    if (cursor != digits.data() + wanted) {
        diagnostics_.error(range, Code::InvalidEscape,
                           "{} must be followed by {} hexadecimal digits", quote({first, 2}),
                           wanted);
    } else if (code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) {
        diagnostics_.error(range, Code::InvalidEscape, "{} names no character of Unicode",
                           quote({first, cursor}));
    } else {
        append_utf8(bytes, code);
    }
}

} // namespace polyc::frontend
