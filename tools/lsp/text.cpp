#include "tools/lsp/text.hpp"

#include "support/decoding.hpp"

#include <algorithm>
#include <charconv>

namespace polyc::lsp {
namespace {

/// A character's units are all counted at its first byte, except in UTF-8.
std::size_t units_at(char byte, Units units) {
    if (units == Units::Utf8)
        return 1;
    if (!starts_character(byte))
        return 0;
    const bool needs_surrogates = static_cast<unsigned char>(byte) >= 0xF0;
    return units == Units::Utf16 && needs_surrogates ? 2 : 1;
}

/// The nearest column, at or before this one, that splits no character.
std::size_t whole_characters(std::string_view line, std::size_t column) {
    column = std::min(column, line.size());
    while (column > 0 && column < line.size() && !starts_character(line[column]))
        --column;
    return column;
}

bool is_lone_return(const std::string& text, std::size_t at) {
    return text[at] == '\r' && text[at + 1] != '\n';
}

} // namespace

std::size_t count_units(std::string_view text, Units units) {
    std::size_t count = 0;
    for (const char byte : text)
        count += units_at(byte, units);
    return count;
}

Text::Text(std::string bytes, Units units) : bytes_(std::move(bytes)), units_(units) {
    find_lines();
}

void Text::find_lines() {
    line_starts_.assign(1, 0);
    unsigned char all_bits = 0;
    for (std::size_t at = 0; at < bytes_.size(); ++at) {
        all_bits |= bytes_[at];
        if (bytes_[at] == '\n' || is_lone_return(bytes_, at))
            line_starts_.push_back(at + 1);
    }
    is_ascii_ = all_bits < 0x80;
}

std::string Text::without_lone_returns() const {
    std::string text = bytes_;
    for (std::size_t number = 1; number < line_starts_.size(); ++number)
        text[line_starts_[number] - 1] = '\n';
    return text;
}

void Text::replace(Span span, std::string_view replacement) {
    const auto offset_of = [&](Point point) {
        const Point in_bytes = to_bytes(point);
        return line_starts_[in_bytes.line] + in_bytes.column;
    };
    const std::size_t start = offset_of(std::min(span.start, span.end));
    const std::size_t end = offset_of(std::max(span.start, span.end));
    bytes_.replace(start, end - start, replacement);
    find_lines();
}

std::string_view Text::line(std::size_t number) const {
    const std::size_t start = line_starts_[number];
    std::size_t end = number + 1 < line_starts_.size() ? line_starts_[number + 1] : bytes_.size();
    while (end > start && (bytes_[end - 1] == '\n' || bytes_[end - 1] == '\r'))
        --end;
    return std::string_view(bytes_).substr(start, end - start);
}

Point Text::clamped(Point point) const {
    return point.line < line_starts_.size() ? point : Point{line_starts_.size() - 1, SIZE_MAX};
}

Point Text::to_units(Point in_bytes) const {
    const Point point = clamped(in_bytes);
    const std::string_view text = line(point.line);
    const std::size_t bytes = whole_characters(text, point.column);
    return {point.line, is_ascii_ ? bytes : count_units(text.substr(0, bytes), units_)};
}

Point Text::to_bytes(Point in_units) const {
    const Point point = clamped(in_units);
    const std::string_view text = line(point.line);
    std::size_t bytes = 0;
    for (std::size_t units = 0; bytes < text.size(); ++bytes) {
        units += units_at(text[bytes], units_);
        if (units > point.column)
            break;
    }
    return {point.line, whole_characters(text, bytes)};
}

std::string path_of_uri(std::string_view uri) {
    uri = uri.substr(0, uri.find_first_of("?#"));
    std::string path;
    for (std::size_t at = uri.find(':') + 1; at < uri.size(); ++at) {
        const char* digits = uri.data() + at + 1;
        unsigned char byte = 0;
        const bool is_escape = uri[at] == '%' && at + 2 < uri.size() &&
                               std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
        path += is_escape ? static_cast<char>(byte) : uri[at];
        at += is_escape ? 2 : 0;
    }
    return path;
}

} // namespace polyc::lsp
