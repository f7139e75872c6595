// `polyc compare`: the figures of several programs, as a table, as JSON or as a page.
#include "driver/commands.hpp"
#include "driver/compare/measure.hpp"
#include "driver/views/page.hpp"
#include "ir/text/text.hpp"

#include <nlohmann/json.hpp>

namespace polyc::driver {
namespace {

/// A page shows only this much of a program's output.
constexpr std::size_t output_shown = 4000;

template <class Item>
Json or_null(const std::optional<Item>& item) {
    return item ? Json(*item) : Json();
}

Json ir_json(const std::optional<ir::Module>& module, const Sources& sources) {
    return module ? listing_json(ir::print(*module), sources) : Json();
}

/// What the page shows of a program besides its figures.
Json texts_json(const Compilation& compilation, const Stages& stages, const Measurement& program) {
    const Sources& sources = compilation.sources;
    return {{"source", source_json(stages, program.path, compilation)},
            {"lowered", ir_json(stages.lowered, sources)},
            {"optimised", ir_json(stages.optimised, sources)},
            {"i386", listing_json(stages.i386, sources)},
            {"x64", listing_json(stages.x64, sources)},
            {"vm", listing_json(stages.vm, sources)},
            {"output", program.output.substr(0, output_shown) +
                           (program.output.size() > output_shown ? "\n..." : "")}};
}

Json figures_json(const std::vector<Measurement>& programs, const Verdict& verdict) {
    Json json = {{"programs", Json::array()}, {"outputs_agree", or_null(verdict.outputs_agree)}};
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
    json["remarks"] = verdict.remarks;
    return json;
}

} // namespace

int compare_command(const Options& options) {
    const bool wants_page = !options.output.empty() && !options.json;
    std::vector<Measurement> programs;
    Json texts = Json::array();
    int status = success_status;
    for (const std::string& path : options.files) {
        Compilation compilation(options);
        const Stages stages = run_stages(compilation, path);
        // A program must be whole to be run, so here what it lacks is an error.
        if (stages.lowered && !stages.program)
            ir::link({*stages.lowered}, ir::Extent::Whole, compilation.diagnostics);
        programs.push_back(measure(compilation, path, stages));
        if (wants_page)
            texts.push_back(texts_json(compilation, stages, programs.back()));
        status = std::max(status, compilation.report());
    }

    const Verdict verdict = judge(programs, options);
    Json json = figures_json(programs, verdict);
    if (wants_page) {
        json["verdict"] = verdict.sentence;
        json["options"] = fmt::format("-O{}", options.passes.level);
        json["texts"] = std::move(texts);
        write_output(options, make_page("compare", "Programs compared by polyc", json));
    } else {
        write_output(options, options.json ? dump(json, 2) + '\n' : as_table(programs, verdict));
    }
    return status;
}

} // namespace polyc::driver
