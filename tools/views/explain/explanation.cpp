#include "tools/views/explain/explanation.hpp"

#include "compiler/flow_graph.hpp"
#include "compiler/symbol_table.hpp"
#include "ir/text/text.hpp"
#include "tools/views/explain/vm_code.hpp"

#include <nlohmann/json.hpp>

#include <map>

namespace polyc::views {
namespace {

/// Beyond this a picture teaches nothing, and takes Graphviz minutes.
constexpr std::size_t most_blocks_drawn = 1000;

/// The IR at many moments. Most passes leave most functions alone, so each version of a function
/// is kept once, as a section, and a moment is a list of sections.
class History {
public:
    explicit History(const Sources& sources) : sources_(sources) {}

    /// A module that has not changed since the last call is not printed again.
    Json record(std::string_view name, std::string_view summary, const ir::Module& module,
                bool has_changed) {
        if (has_changed || latest_.empty())
            take_apart(ir::print(module));
        return {{"name", name},
                {"summary", summary},
                {"instructions", instruction_count_},
                {"sections", latest_}};
    }

    Json sections() const {
        Json list = Json::array();
        for (const auto& [section, number] : numbers_)
            list[number] = rows_json(section);
        return list;
    }

private:
    void take_apart(const Listing& listing) {
        const std::vector<Row> rows = rows_of(listing);
        instruction_count_ = listing.instruction_count;
        latest_.clear();
        for (auto first = rows.begin(); first != rows.end();) {
            const auto last = std::find_if(first + 1, rows.end(),
                                           [](const Row& row) { return row.text.empty(); });
            const std::size_t next_number = numbers_.size();
            latest_.push_back(
                numbers_.try_emplace(pack({first, last}, sources_), next_number).first->second);
            first = last;
        }
    }

    const Sources& sources_;
    std::map<PackedRows, std::size_t> numbers_;
    std::vector<std::size_t> latest_;
    std::size_t instruction_count_ = 0;
};

/// `make_graph` is called only if the function is small enough to draw.
Json picture_json(std::string_view name, std::size_t block_count, const Sources& sources,
                  const std::function<FunctionGraph()>& make_graph) {
    Json picture = {{"name", name}, {"lines", Json::array()}};
    if (block_count > most_blocks_drawn) {
        picture["whyNot"] =
            fmt::format("This function has {} blocks, too many to draw.", block_count);
        return picture;
    }
    FunctionGraph graph = make_graph();
    for (const std::vector<Position>& positions : graph.positions) {
        Json& lines = picture["lines"].emplace_back(Json::array());
        for (const Position position : positions)
            lines.emplace_back(line_of(position, sources));
    }
    picture["dot"] = std::move(graph.text);
    return picture;
}

Json pictures_json(const ir::Module& module, const Sources& sources) {
    Json list = Json::array();
    for (const ir::Function& function : module.functions) {
        if (!function.blocks.empty()) {
            list.push_back(picture_json(function.name, function.blocks.size(), sources,
                                        [&] { return control_flow_graph(module, function); }));
        }
    }
    return list;
}

void add_compiled_stages(Compilation& compilation, Json& data) {
    const Sources& sources = compilation.sources;
    History history(sources);
    Json passes = Json::array();
    const Artefacts artefacts = collect_artefacts(compilation, [&](const PassReport& done) {
        passes.push_back(
            history.record(done.pass.name, done.pass.summary, done.module, done.changed));
    });
    const Unit& unit = *artefacts.unit;
    data["source"] = source_json(unit, compilation);
    data["tree"] = outline_json(unit.translation.tree, sources);
    if (const auto& checked = unit.translation.checked)
        data["symbols"] = rows_json(pack(rows_of(symbol_table(*checked, *unit.file)), sources));
    if (artefacts.lowered) {
        passes.insert(passes.begin(),
                      history.record("as lowered",
                                     "The IR as the front-end wrote it, before any pass.",
                                     artefacts.lowered->module, true));
        data["graphs"]["as lowered"] = pictures_json(artefacts.lowered->module, sources);
    }
    if (artefacts.x64)
        data["graphs"]["optimised"] = pictures_json(artefacts.x64->module, sources);
    data["passes"] = std::move(passes);
    data["sections"] = history.sections();
    data["i386"] = code_json(artefacts.i386, sources);
    data["x64"] = code_json(artefacts.x64, sources);
    data["vm"] = code_json(artefacts.vm, sources);
    for (const ir::Remark& remark : artefacts.remarks) {
        data["remarks"].push_back({{"line", line_of(remark.loop, sources)},
                                   {"text", remark.message},
                                   {"isVectorised", remark.is_vectorised}});
    }
    for (const Diagnostic& diagnostic : artefacts.whole_program_errors.sorted())
        data["notWhole"].push_back(diagnostic.message);
}

void add_vm_stages(const Compilation& compilation, Json& data) {
    const Sources& sources = compilation.sources;
    const Unit& unit = compilation.units().front();
    const VmCode code(*unit.file, compilation.options.dialect, unit.vm_program);
    data["source"] = source_json(unit, compilation);
    data["source"]["tokens"] = outline_json(code.tokens(), sources);
    data["symbols"] = rows_json(pack(rows_of(code.labels()), sources));
    if (!unit.vm_program)
        return;
    data["vm"] = listing_json(code.listing(), sources);
    for (const VmCode::Routine& routine : code.routines()) {
        data["graphs"]["as written"].push_back(
            picture_json(routine.name, routine.blocks.size(), sources,
                         [&] { return control_flow_graph(routine.blocks); }));
    }
}

} // namespace

Json explanation_json(Compilation& compilation) {
    const CompileOptions& options = compilation.options;
    Json data;
    for (const char* list : {"tree", "passes", "sections", "remarks", "notWhole"})
        data[list] = Json::array();
    data["graphs"] = Json::object();
    if (is_vm_code(*compilation.units().front().language)) {
        data["options"] = "";
        add_vm_stages(compilation, data);
    } else {
        data["options"] = options.passes ? "chosen passes" : fmt::format("-O{}", options.level);
        add_compiled_stages(compilation, data);
    }
    return data;
}

} // namespace polyc::views
