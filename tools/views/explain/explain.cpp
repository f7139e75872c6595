#include "tools/views/explain/explain.hpp"

#include "support/path.hpp"
#include "system/process.hpp"
#include "tools/views/explain/explanation.hpp"
#include "tools/views/page.hpp"

#include <nlohmann/json.hpp>

namespace polyc::views {
namespace {

constexpr std::chrono::seconds drawing_time(30);

/// Runs Graphviz once on all the graphs, and gives each picture its `svg` or else a `whyNot`.
void draw(Json& graphs) {
    std::string input;
    std::vector<Json*> pictures;
    for (Json& version : graphs) {
        for (Json& picture : version) {
            if (picture.contains("dot")) {
                input += picture["dot"].get<std::string>();
                picture.erase("dot");
                pictures.push_back(&picture);
            }
        }
    }
    const std::string dot = find_program("dot");
    Completion done;
    if (!dot.empty() && !pictures.empty())
        done =
            run_process({.arguments = {dot, "-Tsvg"}, .input = input, .time_limit = drawing_time});

    constexpr std::string_view closing = "</svg>";
    std::size_t end = 0;
    for (Json* picture : pictures) {
        const std::size_t start = done.output.find("<svg", end);
        end = done.output.find(closing, start);
        if (end != std::string::npos)
            (*picture)["svg"] = done.output.substr(start, end + closing.size() - start);
        else if (dot.empty())
            (*picture)["whyNot"] = "Graphviz is not installed, so there is no picture. Install the "
                                   "package 'graphviz', and make this page again.";
        else
            (*picture)["whyNot"] = fmt::format("Graphviz {}.", describe_ending(done));
    }
}

} // namespace

std::string explain(Compilation& compilation) {
    Json data = explanation_json(compilation);
    draw(data["graphs"]);
    data["vmHelp"] = vm_help_json();
    const std::string& path = compilation.units().front().file->name();
    return make_page("explain", fmt::format("{} through polyc", file_name_of(path)), data);
}

} // namespace polyc::views
