// Turns a text file, however it was saved, into UTF-8 with line feeds.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace polyc {

enum class Encoding { Utf8, Utf8WithMark, Utf16, Windows1252 };

struct DecodedText {
    std::string text;
    Encoding encoding = Encoding::Utf8;
    bool had_carriage_returns = false;
};

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, and anything else as Windows-1252.
/// CR LF becomes LF, and so does CR in a file that has no LF.
DecodedText decode_text(std::string bytes);

bool is_valid_utf8(std::string_view bytes);
void append_utf8(std::string& text, char32_t character);

/// Whether this byte of UTF-8 begins a character rather than continues one.
constexpr bool starts_character(char byte) {
    return (static_cast<unsigned char>(byte) & 0xC0) != 0x80;
}
std::size_t count_characters(std::string_view text);

} // namespace polyc
