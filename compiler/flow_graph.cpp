#include "compiler/flow_graph.hpp"

#include "ir/dominator_tree.hpp"
#include "ir/text/text.hpp"
#include "support/decoding.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace polyc {
namespace {

/// From here on Graphviz is asked for a quick layout rather than its best.
constexpr std::size_t many_blocks = 60;
constexpr std::size_t longest_line = 100;

constexpr std::string_view style = "  fontname=\"monospace\"; nodesep=0.35; ranksep=0.35;\n"
                                   "  node [shape=box, style=rounded, fontname=\"monospace\", "
                                   "fontsize=11, margin=\"0.14,0.08\"];\n"
                                   "  edge [fontname=\"monospace\", fontsize=10, arrowsize=0.7];\n";

/// For a quoted label. Graphviz reads HTML's entities there too.
std::string escape_label(std::string_view text) {
    const bool is_text = is_valid_utf8(text);
    std::string label;
    std::size_t length = 0;
    for (const char byte : text) {
        if (starts_character(byte) && ++length > longest_line)
            return label + "...";
        if (byte == '"' || byte == '\\')
            label += {'\\', byte};
        else if (byte == '&')
            label += "&amp;";
        else if (static_cast<unsigned char>(byte) < ' ' || (!is_text && (byte & 0x80) != 0))
            label += '?';
        else
            label += byte;
    }
    return label;
}

/// The blocks' rows point into the function's listing.
std::vector<GraphBlock> blocks_of(const ir::Function& function, const Listing& listing) {
    const std::vector<Row> rows = rows_of(listing);
    auto next = rows.begin() + 1 + std::ssize(function.slots);
    const ir::DominatorTree tree(function);
    std::vector<GraphBlock> blocks;
    for (const ir::BlockId id : function.blocks.ids()) {
        const auto first = std::exchange(next, next + 1 + std::ssize(function[id].instructions));
        blocks.push_back({{first, next}});
        for (const ir::BlockId successor : function[id].successors)
            blocks.back().edges.push_back({successor.index, tree.dominates(successor, id)});
    }
    return blocks;
}

/// The nodes and edges of a function. `prefix` keeps its nodes apart from other functions'.
std::string graph_body(std::span<const GraphBlock> blocks, std::string_view prefix,
                       std::string_view indent) {
    std::string text;
    for (std::size_t block = 0; block < blocks.size(); ++block) {
        text += fmt::format("{0}{1}b{2} [id=\"{1}b{2}\", label=\"", indent, prefix, block);
        for (const Row& row : blocks[block].rows)
            text += escape_label(row.text.substr(row.text.find_first_not_of(" \t"))) + "\\l";
        text += "\"];\n";
    }
    // A label in mid-edge looks better, but doubles the ranks that Graphviz must lay out.
    const std::string_view label = blocks.size() < many_blocks ? "label" : "taillabel";
    for (std::size_t block = 0; block < blocks.size(); ++block) {
        const std::vector<GraphBlock::Edge>& edges = blocks[block].edges;
        for (const GraphBlock::Edge& edge : edges) {
            std::string attributes;
            if (edges.size() == 2)
                attributes = fmt::format("{}=\" {}\"", label, &edge == &edges[0] ? "yes" : "no");
            if (edge.closes_loop)
                attributes += attributes.empty() ? "style=dashed" : ", style=dashed";
            text += fmt::format("{0}{1}b{2} -> {1}b{3}{4};\n", indent, prefix, block, edge.target,
                                attributes.empty() ? "" : " [" + attributes + "]");
        }
    }
    return text;
}

} // namespace

std::string control_flow_graph(const ir::Module& module) {
    std::string text = fmt::format("digraph program {{\n{}", style);
    for (const ir::FunctionId id : module.functions.ids()) {
        const ir::Function& function = module[id];
        if (function.blocks.empty())
            continue;
        const Listing listing = ir::print(module, function);
        text += fmt::format(
            "  subgraph cluster_{} {{\n    label=\"{}\";\n{}  }}\n", id.index,
            escape_label(function.name),
            graph_body(blocks_of(function, listing), fmt::format("f{}_", id.index), "    "));
    }
    return text + "}\n";
}

FunctionGraph control_flow_graph(std::span<const GraphBlock> blocks) {
    FunctionGraph graph;
    for (const GraphBlock& block : blocks) {
        std::vector<Position>& positions = graph.positions.emplace_back();
        for (const Row& row : block.rows)
            positions.push_back(row.position);
    }
    const bool is_large = blocks.size() >= many_blocks;
    graph.text = fmt::format("digraph function {{\n  bgcolor=transparent;{}\n{}{}}}\n",
                             is_large ? " nslimit=2; mclimit=0.2;" : "", style,
                             graph_body(blocks, "", "  "));
    return graph;
}

FunctionGraph control_flow_graph(const ir::Module& module, const ir::Function& function) {
    const Listing listing = ir::print(module, function);
    return control_flow_graph(blocks_of(function, listing));
}

} // namespace polyc
