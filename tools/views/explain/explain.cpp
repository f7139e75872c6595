#include "tools/views/explain/explain.hpp"

#include "compiler/symbol_table.hpp"
#include "ir/text/text.hpp"
#include "support/path.hpp"
#include "tools/views/page.hpp"
#include "tools/views/pictures.hpp"

#include <nlohmann/json.hpp>

#include <map>

namespace polyc::views {
namespace {

/// The IR at many moments. Most passes leave most functions alone, so each version of a function
/// is kept once, as a section, and a moment is a list of sections.
class History {
public:
    explicit History(const Sources& sources) : sources_(sources) {}

    Json record(std::string_view name, std::string_view summary, const ir::Module& module) {
        const Listing listing = ir::print(module);
        const std::vector<Row> rows = rows_of(listing);
        Json sections = Json::array();
        for (auto first = rows.begin(); first != rows.end();) {
            const auto last = std::find_if(first + 1, rows.end(),
                                           [](const Row& row) { return row.text.empty(); });
            const std::size_t next_number = numbers_.size();
            sections.push_back(
                numbers_.try_emplace(pack({first, last}, sources_), next_number).first->second);
            first = last;
        }
        return {{"name", name},
                {"summary", summary},
                {"instructions", listing.instruction_count},
                {"sections", std::move(sections)}};
    }

    Json sections() const {
        Json list = Json::array();
        for (const auto& [section, number] : numbers_)
            list[number] = rows_json(section);
        return list;
    }

private:
    const Sources& sources_;
    std::map<PackedRows, std::size_t> numbers_;
};

/// Appends the pictures to `templates`, where the page finds them by their ids.
Json pictures_json(const std::optional<Build>& build, std::string_view version,
                   const Sources& sources, std::string& templates) {
    Json list = Json::array();
    for (const Picture& picture : build ? draw_functions(build->module) : std::vector<Picture>()) {
        const std::string id = fmt::format("{}-{}", version, list.size());
        if (!picture.svg.empty())
            templates += fmt::format("<template id=\"{}\">{}</template>\n", id, picture.svg);
        std::vector<std::vector<std::size_t>> lines;
        for (const std::vector<Position>& positions : picture.positions) {
            lines.emplace_back();
            for (const Position position : positions)
                lines.back().push_back(line_of(position, sources));
        }
        list.push_back(
            {{"name", picture.name}, {"id", id}, {"whyNot", picture.why_not}, {"lines", lines}});
    }
    return list;
}

} // namespace

std::string explain(Compilation& compilation) {
    const Sources& sources = compilation.sources;
    History history(sources);
    Json passes = Json::array();
    const Artefacts artefacts = collect_artefacts(compilation, [&](const PassReport& done) {
        passes.push_back(history.record(done.pass.name, done.pass.summary, done.module));
    });
    const Unit& unit = *artefacts.unit;
    if (artefacts.lowered) {
        passes.insert(passes.begin(),
                      history.record("as lowered",
                                     "The IR as the front-end wrote it, before any pass.",
                                     artefacts.lowered->module));
    }

    Json data;
    data["source"] = source_json(unit, compilation);
    data["options"] = compilation.options.passes ? "chosen passes"
                                                 : fmt::format("-O{}", compilation.options.level);
    data["tree"] = outline_json(unit.translation.tree, sources);
    data["symbols"] = nullptr;
    if (const auto& checked = unit.translation.checked)
        data["symbols"] = rows_json(pack(rows_of(symbol_table(*checked, *unit.file)), sources));
    data["passes"] = std::move(passes);
    data["sections"] = history.sections();
    std::string templates;
    data["graphs"]["lowered"] = pictures_json(artefacts.lowered, "lowered", sources, templates);
    data["graphs"]["optimised"] = pictures_json(artefacts.x64, "optimised", sources, templates);
    data["i386"] = code_json(artefacts.i386, sources);
    data["x64"] = code_json(artefacts.x64, sources);
    data["vm"] = code_json(artefacts.vm, sources);
    data["notWhole"] = Json::array();
    for (const Diagnostic& diagnostic : artefacts.whole_program_errors.sorted())
        data["notWhole"].push_back(diagnostic.message);
    return make_page("explain", fmt::format("{} through polyc", file_name_of(unit.file->name())),
                     data, templates);
}

} // namespace polyc::views
