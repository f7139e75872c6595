#include "tools/transpiler/transpile.hpp"

#include "frontends/languages.hpp"
#include "support/failure.hpp"
#include "tools/transpiler/rewrites/rewrites.hpp"
#include "tools/transpiler/writers/writer.hpp"

namespace polyc::transpiler {
namespace {

std::vector<Remark> in_source_order(const std::map<std::string, Position>& found,
                                    const SourceFile& file) {
    std::vector<Remark> remarks;
    remarks.reserve(found.size());
    for (const auto& [message, position] : found)
        remarks.push_back({position, message, position ? file.line_of(position) : 0});
    std::ranges::stable_sort(remarks, {}, &Remark::position);
    return remarks;
}

/// The target's own front-end has the last word, as it knows the limits on sizes and nesting.
void check_result(Draft& draft, const Written& written) {
    for (const Language& language : builtin_languages()) {
        if (language.name != draft.target.name)
            continue;
        Sources sources;
        Diagnostics diagnostics(1, WarningPolicy::Ignore);
        const SourceFile& file = sources.add("", written.text);
        language.translate(file, {}, diagnostics);
        for (const Diagnostic& error : diagnostics.sorted()) {
            const std::size_t line = error.position ? file.line_of(error.position) : 1;
            draft.refuse(line <= written.origins.size() ? written.origins[line - 1] : Position(),
                         "would refuse the translation: " + error.message);
        }
    }
}

} // namespace

CompileOptions options_for_transpiling(CompileOptions options) {
    options.front_end.keeps_checked_tree = true;
    options.front_end.keeps_tokens = true;
    return options;
}

Transpiled transpile(const Unit& unit, const Target& target, bool is_exact) {
    const Translation& source = unit.translation;
    if (!source.checked || !source.lexed)
        throw Failure("cannot transpile {}, which has no checked tree", unit.language->title);
    Draft draft(*source.checked, target);
    draft.is_exact = is_exact;
    draft.is_foreign = unit.language->name != target.name;
    rewrite_for_target(draft);

    Written written;
    if (draft.refusals.empty()) {
        Comments comments(draft, *source.lexed, unit.language->lexicon);
        written = target.write(draft, comments);
        check_result(draft, written);
    }
    if (!draft.refusals.empty())
        return {{}, {}, {}, in_source_order(draft.refusals, *unit.file)};
    if (!target.has(Feature::Comments) && !source.lexed->comments.empty())
        draft.note(source.lexed->comments[0].start, "has no comments, so they are left out");

    Transpiled result = {std::move(written.text), {}, in_source_order(draft.notes, *unit.file), {}};
    for (const Position origin : written.origins)
        result.origins.push_back(origin ? unit.file->line_of(origin) : 0);
    return result;
}

std::string write(checked::Tree tree, const Target& target) {
    Draft draft(std::move(tree), target);
    rewrite_for_target(draft);
    Comments none;
    return target.write(draft, none).text;
}

} // namespace polyc::transpiler
