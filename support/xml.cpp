#include "support/xml.hpp"

#include "support/decoding.hpp"

#include <fmt/core.h>

namespace polyc {
namespace {

bool is_xml_character(std::string_view character) {
    const unsigned char first = character[0];
    return (first >= ' ' || first == '\t' || first == '\n') && is_valid_utf8(character) &&
           character != "\uFFFE" && character != "\uFFFF";
}

} // namespace

std::string escape_xml(std::string_view text) {
    std::string escaped;
    while (!text.empty()) {
        const unsigned char first = text[0];
        std::string_view character = text.substr(0, first < 0xC0   ? 1
                                                    : first < 0xE0 ? 2
                                                    : first < 0xF0 ? 3
                                                                   : 4);
        if (!is_xml_character(character)) {
            character = text.substr(0, 1);
            escaped += fmt::format("\\x{:02X}", first);
        } else {
            escaped += first == '<'   ? "&lt;"
                       : first == '>' ? "&gt;"
                       : first == '&' ? "&amp;"
                       : first == '"' ? "&quot;"
                                      : character;
        }
        text.remove_prefix(character.size());
    }
    return escaped;
}

std::string escape_xml_attribute(std::string_view text) {
    std::string escaped;
    for (const char byte : escape_xml(text))
        escaped += byte == '\t' ? "&#9;" : byte == '\n' ? "&#10;" : std::string_view(&byte, 1);
    return escaped;
}

} // namespace polyc
