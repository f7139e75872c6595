// A file that the editor has open: its text, which may not be saved, and the analysis of that text.
#pragma once

#include "tools/lsp/analysis.hpp"
#include "tools/lsp/text.hpp"

namespace polyc::lsp {

class Document {
public:
    Document(const LanguageList& languages, const Language& language, const CompileOptions& options,
             Text text)
        : languages_(languages), language_(language), options_(options), text_(std::move(text)) {}

    /// The analysis is made again when it is next asked for.
    void replace(Span span, std::string_view replacement);
    const Analysis& analysis() const;

    // The compiler drops a byte-order mark and the CR of each CR LF, so its offsets are not the
    // editor's. Its lines are the same, though, and these go by way of them.
    Position position_of(Point point) const;
    Point point_of(Position position) const;
    Span span_of(SourceRange range) const { return {point_of(range.start), point_of(range.end)}; }
    /// The part of a range that is on each of its lines.
    std::vector<Span> lines_of(SourceRange range) const;

private:
    /// How many bytes at the start of a line the compiler does not see.
    std::size_t hidden_bytes(std::size_t line) const;

    const LanguageList& languages_;
    const Language& language_;
    const CompileOptions& options_;
    Text text_;
    mutable std::optional<Analysis> analysis_;
};

} // namespace polyc::lsp
