#include "tools/views/pictures.hpp"

#include "compiler/flow_graph.hpp"
#include "system/process.hpp"

#include <fmt/core.h>

#include <span>

namespace polyc::views {
namespace {

/// Beyond this a picture teaches nothing, and takes Graphviz minutes.
constexpr std::size_t most_blocks_drawn = 1000;
constexpr std::chrono::seconds drawing_time(30);

/// Runs Graphviz once on all the graphs, and deals its pictures out in the same order.
void draw(const std::string& graphs, std::span<Picture* const> pictures) {
    const std::string dot = find_program("dot");
    Completion done;
    if (!dot.empty() && !pictures.empty())
        done =
            run_process({.arguments = {dot, "-Tsvg"}, .input = graphs, .time_limit = drawing_time});

    constexpr std::string_view closing = "</svg>";
    std::size_t end = 0;
    for (Picture* picture : pictures) {
        const std::size_t start = done.output.find("<svg", end);
        end = done.output.find(closing, start);
        if (end != std::string::npos)
            picture->svg = done.output.substr(start, end + closing.size() - start);
        else if (dot.empty())
            picture->why_not = "Graphviz is not installed, so there is no picture. Install the "
                               "package 'graphviz', and make this page again.";
        else
            picture->why_not = fmt::format("Graphviz {}.", describe_ending(done));
    }
}

} // namespace

std::vector<Picture> draw_functions(const ir::Module& module) {
    std::vector<Picture> pictures;
    pictures.reserve(module.functions.size()); // So that the pointers in `wanted` stay valid.
    std::vector<Picture*> wanted;
    std::string graphs;
    for (const ir::Function& function : module.functions) {
        if (function.blocks.empty())
            continue;
        Picture& picture = pictures.emplace_back();
        picture.name = function.name;
        if (function.blocks.size() > most_blocks_drawn) {
            picture.why_not = fmt::format("This function has {} blocks, too many to draw.",
                                          function.blocks.size());
            continue;
        }
        FunctionGraph graph = control_flow_graph(module, function);
        graphs += graph.text;
        picture.positions = std::move(graph.positions);
        wanted.push_back(&picture);
    }
    draw(graphs, wanted);
    return pictures;
}

} // namespace polyc::views
