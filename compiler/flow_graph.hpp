// Control-flow graphs, as text in Graphviz's language.
#pragma once

#include "compiler/rows.hpp"
#include "ir/module.hpp"

namespace polyc {

/// One graph, with a cluster for each function.
std::string control_flow_graph(const ir::Module& module);

struct FunctionGraph {
    std::string text; ///< The node of block N has the id `bN`.
    /// For each block, the place in the source that each of its lines came from.
    std::vector<std::vector<Position>> positions;
};

/// A block of any kind of code.
struct GraphBlock {
    struct Edge {
        std::size_t target;
        bool closes_loop;
    };

    std::vector<Row> rows;        ///< The block's label comes first.
    std::vector<Edge> edges = {}; ///< Of two, the first is taken if the condition holds.
};

FunctionGraph control_flow_graph(std::span<const GraphBlock> blocks);
/// The graph of one function, which must have a body.
FunctionGraph control_flow_graph(const ir::Module& module, const ir::Function& function);

} // namespace polyc
