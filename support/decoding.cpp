#include "support/decoding.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <optional>

namespace polyc {
namespace {

constexpr char32_t replacement_character = 0xFFFD;

/// Windows-1252 is Latin-1 but for the bytes 0x80 to 0x9F.
constexpr std::array<char16_t, 32> windows_1252_extras = {
    0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};

enum class ByteOrder { Little, Big };

char32_t byte_at(std::string_view bytes, std::size_t at) {
    return static_cast<unsigned char>(bytes[at]);
}

bool is_surrogate(char32_t unit) {
    return unit >= 0xD800 && unit <= 0xDFFF;
}

/// Without a mark, UTF-16 shows in programs being mostly ASCII: every other byte is zero.
std::optional<ByteOrder> detect_utf16(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE"))
        return ByteOrder::Little;
    if (bytes.starts_with("\xFE\xFF"))
        return ByteOrder::Big;
    if (bytes.size() % 2 != 0)
        return std::nullopt;
    const std::size_t sample = std::min<std::size_t>(bytes.size(), 4096);
    std::array<std::size_t, 2> zeros = {};
    for (std::size_t at = 0; at < sample; ++at)
        zeros[at % 2] += bytes[at] == 0 ? 1 : 0;
    if (zeros[0] == 0 && zeros[1] > sample / 4)
        return ByteOrder::Little;
    if (zeros[1] == 0 && zeros[0] > sample / 4)
        return ByteOrder::Big;
    return std::nullopt;
}

std::string from_utf16(std::string_view bytes, ByteOrder order) {
    const std::size_t high = order == ByteOrder::Little ? 1 : 0;
    const auto unit_at = [&](std::size_t at) -> char32_t {
        return at + 1 < bytes.size()
                   ? byte_at(bytes, at + high) << 8 | byte_at(bytes, at + 1 - high)
                   : replacement_character;
    };
    std::string text;
    for (std::size_t at = unit_at(0) == 0xFEFF ? 2 : 0; at < bytes.size(); at += 2) {
        char32_t character = unit_at(at);
        if ((character & 0xFC00) == 0xD800 && (unit_at(at + 2) & 0xFC00) == 0xDC00) {
            at += 2;
            character = 0x10000 + ((character & 0x3FF) << 10) + (unit_at(at) & 0x3FF);
        }
        append_utf8(text, is_surrogate(character) ? replacement_character : character);
    }
    return text;
}

std::string from_windows_1252(std::string_view bytes) {
    std::string text;
    for (std::size_t at = 0; at < bytes.size(); ++at) {
        const char32_t byte = byte_at(bytes, at);
        append_utf8(text, byte >= 0x80 && byte < 0xA0 ? windows_1252_extras[byte - 0x80] : byte);
    }
    return text;
}

void normalise_line_ends(std::string& text) {
    if (text.find('\n') == std::string::npos) {
        std::replace(text.begin(), text.end(), '\r', '\n');
        return;
    }
    std::size_t kept = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] != '\r' || (at + 1 < text.size() && text[at + 1] != '\n'))
            text[kept++] = text[at];
    }
    text.resize(kept);
}

bool starts_with_eight_ascii(std::string_view bytes) {
    std::uint64_t eight = 0;
    if (bytes.size() < sizeof eight)
        return false;
    std::memcpy(&eight, bytes.data(), sizeof eight);
    return (eight & 0x8080808080808080) == 0;
}

/// The length of the well-formed character of several bytes that `bytes` starts with, or 0.
std::size_t sequence_length(std::string_view bytes) {
    constexpr std::array<char32_t, 5> least = {0, 0, 0x80, 0x800, 0x10000};
    const char32_t lead = byte_at(bytes, 0);
    const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC0 || lead > 0xF4 || bytes.size() < length)
        return 0;
    char32_t character = lead & (0x7F >> length);
    for (std::size_t at = 1; at < length; ++at) {
        if (starts_character(bytes[at]))
            return 0;
        character = character << 6 | (byte_at(bytes, at) & 0x3F);
    }
    return character < least[length] || character > 0x10FFFF || is_surrogate(character) ? 0
                                                                                        : length;
}

} // namespace

DecodedText decode_text(std::string bytes) {
    DecodedText decoded;
    if (const auto order = detect_utf16(bytes)) {
        decoded = {from_utf16(bytes, *order), Encoding::Utf16};
    } else {
        if (bytes.starts_with("\xEF\xBB\xBF")) {
            bytes.erase(0, 3);
            decoded.encoding = Encoding::Utf8WithMark;
        }
        if (is_valid_utf8(bytes))
            decoded.text = std::move(bytes);
        else
            decoded = {from_windows_1252(bytes), Encoding::Windows1252};
    }
    decoded.had_carriage_returns = decoded.text.find('\r') != std::string::npos;
    if (decoded.had_carriage_returns)
        normalise_line_ends(decoded.text);
    return decoded;
}

bool is_valid_utf8(std::string_view bytes) {
    for (std::size_t at = 0; at < bytes.size();) {
        if (starts_with_eight_ascii(bytes.substr(at))) {
            at += 8;
            continue;
        }
        const std::size_t length =
            byte_at(bytes, at) < 0x80 ? 1 : sequence_length(bytes.substr(at));
        if (length == 0)
            return false;
        at += length;
    }
    return true;
}

void append_utf8(std::string& text, char32_t character) {
    constexpr std::array<char32_t, 4> lead_marks = {0, 0xC0, 0xE0, 0xF0};
    const int extra = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
    text += static_cast<char>(lead_marks[extra] | character >> (6 * extra));
    for (int shift = 6 * (extra - 1); shift >= 0; shift -= 6)
        text += static_cast<char>(0x80 | (character >> shift & 0x3F));
}

std::size_t count_characters(std::string_view text) {
    return std::count_if(text.begin(), text.end(), starts_character);
}

} // namespace polyc
