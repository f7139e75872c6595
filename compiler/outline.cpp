#include "compiler/outline.hpp"

#include "support/xml.hpp"

#include <algorithm>

namespace polyc {
namespace {

/// A long chain of operators is a deep tree, whose full indentation would take quadratic space.
constexpr std::size_t deepest_indentation = 64;

std::string indentation(std::size_t depth) {
    std::string spaces(2 * std::min(depth, deepest_indentation), ' ');
    return spaces;
}

std::string place_of(Position position, const SourceFile& file) {
    return position ? fmt::format("{}:{}", file.line_of(position), file.column_of(position)) : "";
}

std::string on_one_line(std::string_view text) {
    std::string line;
    for (const char byte : text)
        line += byte == '\n' ? "\\n" : std::string_view(&byte, 1);
    return line;
}

} // namespace

std::string outline_as_text(std::span<const OutlineItem> items, const SourceFile& file) {
    std::string text;
    for (const OutlineItem& item : items) {
        text += fmt::format("{:<7} {}", place_of(item.position, file), indentation(item.depth));
        if (item.depth > deepest_indentation)
            text += fmt::format("[{}] ", item.depth);
        text += item.kind;
        if (!item.text.empty())
            text += ' ' + on_one_line(item.text);
        text += '\n';
    }
    return text;
}

std::string outline_as_xml(std::span<const OutlineItem> items, const SourceFile& file) {
    std::string text = fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                                   "<tree file=\"{}\">\n",
                                   escape_xml_attribute(file.name()));
    for (std::size_t index = 0; index < items.size(); ++index) {
        const OutlineItem& item = items[index];
        const std::size_t next_depth = index + 1 < items.size() ? items[index + 1].depth : 0;
        text += fmt::format("{}<node kind=\"{}\"", indentation(item.depth + 1),
                            escape_xml_attribute(item.kind));
        if (!item.text.empty())
            text += fmt::format(" text=\"{}\"", escape_xml_attribute(item.text));
        if (item.position)
            text += fmt::format(" line=\"{}\"", file.line_of(item.position));
        text += next_depth > item.depth ? ">\n" : "/>\n";
        for (std::size_t depth = item.depth; depth > next_depth; --depth)
            text += indentation(depth) + "</node>\n";
    }
    return text + "</tree>\n";
}

} // namespace polyc
