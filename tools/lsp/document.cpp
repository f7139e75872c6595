#include "tools/lsp/document.hpp"

namespace polyc::lsp {

void Document::replace(Span span, std::string_view replacement) {
    analysis_.reset();
    text_.replace(span, replacement);
}

const Analysis& Document::analysis() const {
    if (!analysis_)
        analysis_.emplace(languages_, language_, options_, text_.without_lone_returns());
    return *analysis_;
}

std::size_t Document::hidden_bytes(std::size_t line) const {
    constexpr std::string_view mark = "\xEF\xBB\xBF";
    return line == 0 && text_.bytes().starts_with(mark) ? mark.size() : 0;
}

Position Document::position_of(Point point) const {
    const SourceFile& file = analysis().file();
    const Point in_bytes = text_.to_bytes(point);
    if (in_bytes.line >= file.line_count())
        return file.position_at(file.text().size());
    const std::string_view line = file.line(in_bytes.line + 1);
    const std::size_t column =
        in_bytes.column - std::min(in_bytes.column, hidden_bytes(in_bytes.line));
    return file.position_at(line.data() - file.text().data() + std::min(column, line.size()));
}

Point Document::point_of(Position position) const {
    if (!position)
        return {};
    const SourceFile& file = analysis().file();
    const std::size_t line = file.line_of(position) - 1;
    const std::size_t line_start = file.line(line + 1).data() - file.text().data();
    return text_.to_units({line, file.offset_of(position) - line_start + hidden_bytes(line)});
}

std::vector<Span> Document::lines_of(SourceRange range) const {
    Span rest = span_of(range);
    std::vector<Span> lines;
    for (; rest.start.line < rest.end.line; rest.start = {rest.start.line + 1, 0})
        lines.push_back({rest.start, text_.to_units({rest.start.line, SIZE_MAX})});
    lines.push_back(rest);
    return lines;
}

} // namespace polyc::lsp
