#include "driver/outline.hpp"

#include "driver/xml.hpp"

#include <algorithm>

namespace polyc::driver {
namespace {

/// A long chain of operators is a deep tree, whose full indentation would take quadratic space.
constexpr std::size_t deepest_indentation = 64;

std::string indentation(std::size_t depth) {
    std::string spaces(2 * std::min(depth, deepest_indentation), ' ');
    return spaces;
}

/// Finds columns in constant time, where `SourceFile::column_of` takes that of the line's length.
class Columns {
public:
    explicit Columns(const SourceFile& file) : file_(file), characters_before_{0} {
        for (std::size_t at = 0; at < file.text().size(); at += stride) {
            characters_before_.push_back(characters_before_.back() +
                                         count_characters(file.text().substr(at, stride)));
        }
    }

    std::string describe(Position position) const {
        if (!position)
            return {};
        const std::size_t line = file_.line_of(position);
        const std::size_t start = file_.line(line).data() - file_.text().data();
        return fmt::format("{}:{}", line, 1 + before(file_.offset_of(position)) - before(start));
    }

private:
    static constexpr std::size_t stride = 64;

    std::size_t before(std::size_t offset) const {
        const std::size_t rest = offset % stride;
        return characters_before_[offset / stride] +
               count_characters(file_.text().substr(offset - rest, rest));
    }

    const SourceFile& file_;
    std::vector<std::size_t> characters_before_; ///< Each multiple of the stride.
};

std::string on_one_line(std::string_view text) {
    std::string line;
    for (const char byte : text)
        line += byte == '\n' ? "\\n" : std::string_view(&byte, 1);
    return line;
}

} // namespace

std::string outline_as_text(std::span<const OutlineItem> items, const SourceFile& file) {
    const Columns columns(file);
    std::string text;
    for (const OutlineItem& item : items) {
        text += fmt::format("{:<7} {}", columns.describe(item.position), indentation(item.depth));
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
                                   escape_xml(file.name()));
    for (std::size_t index = 0; index < items.size(); ++index) {
        const OutlineItem& item = items[index];
        const std::size_t next_depth = index + 1 < items.size() ? items[index + 1].depth : 0;
        text +=
            fmt::format("{}<node kind=\"{}\"", indentation(item.depth + 1), escape_xml(item.kind));
        if (!item.text.empty())
            text += fmt::format(" text=\"{}\"", escape_xml(item.text));
        if (item.position)
            text += fmt::format(" line=\"{}\"", file.line_of(item.position));
        text += next_depth > item.depth ? ">\n" : "/>\n";
        for (std::size_t depth = item.depth; depth > next_depth; --depth)
            text += indentation(depth) + "</node>\n";
    }
    return text + "</tree>\n";
}

} // namespace polyc::driver
