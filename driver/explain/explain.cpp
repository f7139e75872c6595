// `polyc explain`: a page that follows one program through every stage.
#include "driver/commands.hpp"
#include "driver/views/graph.hpp"
#include "driver/views/page.hpp"
#include "ir/text/text.hpp"
#include "support/failure.hpp"
#include "system/file.hpp"

#include <nlohmann/json.hpp>
#include <unistd.h>

#include <map>

namespace polyc::driver {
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
Json pictures_json(const std::optional<ir::Module>& module, std::string_view version,
                   const Sources& sources, std::string& templates) {
    Json list = Json::array();
    for (const Picture& picture : module ? draw_functions(*module) : std::vector<Picture>()) {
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

std::string explain(Compilation& compilation, const std::string& path) {
    const Sources& sources = compilation.sources;
    History history(sources);
    Json passes = Json::array();
    const Stages stages =
        run_stages(compilation, path, [&](const ir::Pass& pass, const ir::Module& module) {
            passes.push_back(history.record(pass.name, pass.summary, module));
        });
    if (stages.lowered) {
        passes.insert(passes.begin(),
                      history.record("as lowered",
                                     "The IR as the front-end wrote it, before any pass.",
                                     *stages.lowered));
    }

    Json data;
    data["source"] = source_json(stages, path, compilation);
    data["options"] = compilation.options.passes.names
                          ? "chosen passes"
                          : fmt::format("-O{}", compilation.options.passes.level);
    data["tree"] = outline_json(stages.tree, sources);
    data["passes"] = std::move(passes);
    data["sections"] = history.sections();
    std::string templates;
    data["graphs"]["lowered"] = pictures_json(stages.lowered, "lowered", sources, templates);
    data["graphs"]["optimised"] = pictures_json(stages.optimised, "optimised", sources, templates);
    data["i386"] = listing_json(stages.i386, sources);
    data["x64"] = listing_json(stages.x64, sources);
    data["vm"] = listing_json(stages.vm, sources);
    data["notWhole"] = Json::array();
    for (const Diagnostic& diagnostic : stages.whole_program_errors.sorted())
        data["notWhole"].push_back(diagnostic.message);
    return make_page("explain", fmt::format("{} through polyc", file_name_of(path)), data,
                     templates);
}

} // namespace

int explain_command(const Options& options) {
    if (options.files.size() > 1)
        throw Failure("explain takes one file; 'polyc compare' takes several");
    const std::string& path = options.files[0];
    if (options.output.empty() && isatty(STDOUT_FILENO) != 0) {
        throw Failure("a page is not for a terminal; name a file for it, as in -o {}.html",
                      path == standard_stream ? "page" : without_extension(file_name_of(path)));
    }
    Compilation compilation(options);
    write_output(options, explain(compilation, path));
    return compilation.report();
}

} // namespace polyc::driver
