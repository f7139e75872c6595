#include "compiler/flow_graph.hpp"

#include "compiler/rows.hpp"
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

/// The printed lines of each block, its label first.
std::vector<std::vector<Row>> rows_of_blocks(const ir::Function& function, const Listing& listing) {
    const std::vector<Row> rows = rows_of(listing);
    auto next = rows.begin() + 1 + std::ssize(function.slots);
    std::vector<std::vector<Row>> blocks;
    for (const ir::Block& block : function.blocks) {
        const auto first = std::exchange(next, next + 1 + std::ssize(block.instructions));
        blocks.emplace_back(first, next);
    }
    return blocks;
}

/// The nodes and edges of a function. `prefix` keeps its nodes apart from other functions'.
std::string graph_body(const ir::Function& function, const std::vector<std::vector<Row>>& blocks,
                       std::string_view prefix, std::string_view indent) {
    std::string text;
    for (std::size_t block = 0; block < blocks.size(); ++block) {
        text += fmt::format("{0}{1}b{2} [id=\"{1}b{2}\", label=\"", indent, prefix, block);
        for (const Row& row : blocks[block])
            text += escape_label(row.text.substr(row.text.find_first_not_of(' '))) + "\\l";
        text += "\"];\n";
    }
    // A label in mid-edge looks better, but doubles the ranks that Graphviz must lay out.
    const std::string_view label = blocks.size() < many_blocks ? "label" : "taillabel";
    const ir::DominatorTree tree(function);
    for (const ir::BlockId block : function.blocks.ids()) {
        const SmallList<ir::BlockId>& successors = function[block].successors;
        for (const ir::BlockId successor : successors) {
            std::string attributes;
            if (successors.size() == 2)
                attributes =
                    fmt::format("{}=\" {}\"", label, successor == successors[0] ? "yes" : "no");
            if (tree.dominates(successor, block))
                attributes += attributes.empty() ? "style=dashed" : ", style=dashed";
            text += fmt::format("{0}{1}b{2} -> {1}b{3}{4};\n", indent, prefix, block.index,
                                successor.index, attributes.empty() ? "" : " [" + attributes + "]");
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
        text += fmt::format("  subgraph cluster_{} {{\n    label=\"{}\";\n{}  }}\n", id.index,
                            escape_label(function.name),
                            graph_body(function, rows_of_blocks(function, listing),
                                       fmt::format("f{}_", id.index), "    "));
    }
    return text + "}\n";
}

FunctionGraph control_flow_graph(const ir::Module& module, const ir::Function& function) {
    const Listing listing = ir::print(module, function);
    const std::vector<std::vector<Row>> blocks = rows_of_blocks(function, listing);
    FunctionGraph graph;
    for (const std::vector<Row>& rows : blocks) {
        std::vector<Position>& positions = graph.positions.emplace_back();
        for (const Row& row : rows)
            positions.push_back(row.position);
    }
    const bool is_large = blocks.size() >= many_blocks;
    graph.text = fmt::format("digraph function {{\n  bgcolor=transparent;{}\n{}{}}}\n",
                             is_large ? " nslimit=2; mclimit=0.2;" : "", style,
                             graph_body(function, blocks, "", "  "));
    return graph;
}

} // namespace polyc
