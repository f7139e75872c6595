#include "support/wording.hpp"

#include "support/decoding.hpp"

#include <fmt/core.h>

namespace polyc {

std::string counted(std::uint64_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string_view start_of(std::string_view text, std::size_t size) {
    // Bytes that are not UTF-8 may seem to continue a character for ever.
    for (int back = 0; back < 3 && size > 0 && size < text.size() && !starts_character(text[size]);
         ++back)
        --size;
    return text.substr(0, size);
}

std::string in_quotes(std::string_view text) {
    const std::string_view start = start_of(text, 60);
    return fmt::format("'{}{}'", start, start.size() < text.size() ? "..." : "");
}

std::string visible(std::string_view text) {
    const bool is_utf8 = is_valid_utf8(text);
    std::string shown;
    for (const unsigned char byte : text) {
        if (byte == '\n')
            shown += "\\n";
        else if ((byte < ' ' && byte != '\t') || byte == 0x7F || (byte > 0x7F && !is_utf8))
            shown += fmt::format("\\x{:02X}", byte);
        else
            shown += static_cast<char>(byte);
    }
    return shown;
}

std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& byte : lower)
        byte = byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte - 'A' + 'a') : byte;
    return lower;
}

} // namespace polyc
