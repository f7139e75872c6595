#include "tools/views/compare/compare.hpp"

#include "ir/text/text.hpp"
#include "support/path.hpp"
#include "tools/transpiler/transpile.hpp"
#include "tools/views/page.hpp"

#include <nlohmann/json.hpp>

namespace polyc::views {
namespace {

/// A page shows only this much of a program's output.
constexpr std::size_t output_shown = 4000;

template <class Item>
Json or_null(const std::optional<Item>& item) {
    return item ? Json(*item) : Json();
}

Json ir_json(const std::optional<Build>& build, const Sources& sources) {
    return build ? listing_json(ir::print(build->module), sources) : Json();
}

/// What the page shows of a program besides its figures.
Json texts_json(const Compilation& compilation, const Artefacts& artefacts,
                const Measurement& program) {
    const Sources& sources = compilation.sources;
    return {{"source", source_json(*artefacts.unit, compilation)},
            {"lowered", ir_json(artefacts.lowered, sources)},
            {"optimised", ir_json(artefacts.x64, sources)},
            {"i386", code_json(artefacts.i386, sources)},
            {"x64", code_json(artefacts.x64, sources)},
            {"vm", code_json(artefacts.vm, sources)},
            {"output", program.output.substr(0, output_shown) +
                           (program.output.size() > output_shown ? "\n..." : "")}};
}

Json figures_json(const std::vector<Measurement>& programs, const Conclusion& conclusion) {
    Json json = {{"programs", Json::array()}, {"outputs_agree", or_null(conclusion.outputs_agree)}};
    for (const Measurement& program : programs) {
        Json entry = {{"file", program.path}, {"language", program.language}};
        for (const Column& column : columns)
            entry[std::string(column.key)] = or_null(program.*column.figure);
        const bool has_ended = !program.group.empty();
        entry["ending"] = fate_names[static_cast<std::size_t>(program.fate)];
        entry["status"] = has_ended ? Json(program.status) : Json();
        entry["output_group"] = has_ended ? Json(program.group) : Json();
        json["programs"].push_back(std::move(entry));
    }
    json["remarks"] = conclusion.remarks;
    return json;
}

Json remarks_json(const std::vector<transpiler::Remark>& remarks) {
    Json list = Json::array();
    for (const transpiler::Remark& remark : remarks)
        list.push_back({{"line", remark.line}, {"message", remark.message}});
    return list;
}

} // namespace

struct Comparison::Texts {
    Json list = Json::array();
    Json translations = Json::array();
};

Comparison::Comparison(const ComparisonSettings& settings)
    : settings_(settings), texts_(std::make_unique<Texts>()) {}

Comparison::~Comparison() = default;

void Comparison::add(Compilation& compilation) {
    const Artefacts artefacts = collect_artefacts(compilation);
    // A program must be whole to be run, so here what it lacks is reported as an error.
    if (artefacts.lowered && !artefacts.whole)
        compilation.build({.goal = Goal::LinkedIr});
    programs_.push_back(measure(compilation, artefacts, settings_.max_steps));
    compilation.remarks.clear(); // Only `explain` shows them.
    level_ = compilation.options.level;
    if (settings_.form == ComparisonForm::Page)
        texts_->list.push_back(texts_json(compilation, artefacts, programs_.back()));
}

void Comparison::add_translations(const Compilation& compilation) {
    const Unit& unit = compilation.units().front();
    if (compilation.diagnostics.has_errors() || !unit.translation.checked)
        return;
    for (const transpiler::Target& target : transpiler::targets()) {
        if (target.name == unit.language->name)
            continue;
        const transpiler::Transpiled result = transpiler::transpile(unit, target);
        Json entry = {{"language", target.name},
                      {"title", target.title},
                      {"text", result.text},
                      {"origins", result.origins},
                      {"notes", remarks_json(result.notes)},
                      {"refusals", remarks_json(result.refusals)}};
        for (const transpiler::Remark& refusal : result.refusals)
            remarks_.push_back(
                fmt::format("{}:{}: {}", unit.file->name(), refusal.line, refusal.message));

        // The name of the source with another extension finds the same NAME.in.
        const std::string name =
            fmt::format("{}{}", without_extension(unit.file->name()), target.extension);
        const Language* language = compilation.languages.of_file(name);
        if (language != nullptr && result.refusals.empty() &&
            settings_.form != ComparisonForm::Json) {
            CompileOptions options = compilation.options;
            options.front_end.strict = false;
            options.warnings = WarningPolicy::Ignore;
            Compilation translation(compilation.languages, options);
            const Unit& translated = translation.add(name, result.text, *language);
            if (settings_.form == ComparisonForm::Page)
                entry["tokens"] = outline_json(translated.translation.tokens, translation.sources);
            else if (programs_[0].fate <= Fate::Faulted)
                add(translation);
        }
        texts_->translations.push_back(std::move(entry));
    }
    if (programs_.size() > 1)
        remarks_.insert(remarks_.begin(), "The rows after the first are its translations. With -o "
                                          "PAGE.html they are shown line by line, with C.");
}

std::string Comparison::finish() {
    Conclusion conclusion = conclude(programs_, settings_.max_steps);
    if (settings_.form == ComparisonForm::Table) {
        conclusion.remarks.insert(conclusion.remarks.end(), remarks_.begin(), remarks_.end());
        return as_table(programs_, conclusion);
    }
    Json json = figures_json(programs_, conclusion);
    if (!texts_->translations.empty())
        json["translations"] = std::move(texts_->translations);
    if (settings_.form == ComparisonForm::Json)
        return dump(json, 2) + '\n';
    json["verdict"] = conclusion.sentence;
    json["options"] = fmt::format("-O{}", level_);
    json["vmHelp"] = vm_help_json();
    json["texts"] = std::move(texts_->list);
    return make_page("compare", "Programs compared by polyc", json);
}

} // namespace polyc::views
