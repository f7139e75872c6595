#include "tools/playground/editing.hpp"

#include "tools/lsp/features.hpp"

#include <nlohmann/json.hpp>

namespace polyc::playground {
namespace {

using views::Json;

/// Converts between the compiler's positions and the editor's offsets.
class Offsets {
public:
    explicit Offsets(const SourceFile& file) : file_(file) {
        std::size_t units = 0;
        for (const char byte : file.text()) {
            before_.push_back(units);
            if (starts_character(byte))
                units += static_cast<unsigned char>(byte) >= 0xF0 ? 2 : 1;
        }
        before_.push_back(units);
    }

    std::size_t of(Position position) const {
        return position ? before_[std::min(file_.offset_of(position), before_.size() - 1)] : 0;
    }
    Position position_at(std::size_t offset) const {
        // The later bytes of a character already have the count of the next one.
        const auto after = std::ranges::upper_bound(before_, offset);
        return file_.position_at(after - before_.begin() - 1);
    }
    Json range(SourceRange range) const {
        return {{"from", of(range.start)}, {"to", of(range.end)}};
    }

private:
    const SourceFile& file_;
    std::vector<std::size_t> before_; ///< The units of the characters that start before each byte.
};

} // namespace

Json colours_json(const lsp::Analysis& analysis) {
    const Offsets offsets(analysis.file());
    std::vector<std::size_t> numbers;
    for (const lsp::Colour& colour : lsp::colours_of(analysis)) {
        numbers.insert(numbers.end(), {offsets.of(colour.range.start), offsets.of(colour.range.end),
                                       static_cast<std::size_t>(colour.category)});
    }
    return numbers;
}

Json problems_json(const lsp::Analysis& analysis) {
    const Offsets offsets(analysis.file());
    const auto line_of = [&](Position at) { return at ? analysis.file().line_of(at) : 0; };
    Json problems = Json::array();
    for (const Diagnostic& diagnostic : analysis.diagnostics()) {
        const Position at = diagnostic.position;
        Json problem = offsets.range(diagnostic.range ? diagnostic.range : SourceRange{at, at});
        problem["line"] = line_of(at);
        problem["severity"] = name_of(diagnostic.severity);
        problem["code"] = name_of(diagnostic.code);
        problem["message"] = diagnostic.message;
        problem["hint"] = diagnostic.hint;
        problem["notes"] = Json::array();
        for (const Note& note : diagnostic.notes)
            problem["notes"].push_back({{"line", line_of(note.position)}, {"text", note.message}});
        if (diagnostic.fix) {
            problem["fix"] = offsets.range(diagnostic.fix->range);
            problem["fix"]["insert"] = diagnostic.fix->replacement;
        }
        problems.push_back(std::move(problem));
    }
    return problems;
}

Json hover_json(const lsp::Analysis& analysis, std::size_t offset) {
    const Offsets offsets(analysis.file());
    const std::optional<lsp::Hover> hover = lsp::hover_at(analysis, offsets.position_at(offset));
    if (!hover)
        return {};
    Json json = offsets.range(hover->range);
    json["code"] = hover->code;
    json["summary"] = hover->summary;
    json["comment"] = hover->comment;
    return json;
}

Json completions_json(const lsp::Analysis& analysis, std::size_t offset) {
    const Offsets offsets(analysis.file());
    const lsp::Completions completions = lsp::complete_at(analysis, offsets.position_at(offset));
    Json json = offsets.range(completions.replaced);
    json["options"] = Json::array();
    for (const lsp::Completion& completion : completions.words)
        json["options"].push_back({{"label", completion.word}, {"detail", completion.detail}});
    return json;
}

} // namespace polyc::playground
