// Control-flow graphs, in Graphviz's language and as pictures.
#pragma once

#include "ir/module.hpp"

#include <span>

namespace polyc::driver {

/// One graph, with a cluster for each function.
std::string control_flow_graph(const ir::Module& module);

struct Picture {
    std::string name;
    std::string svg; ///< Empty if it could not be drawn.
    std::string why_not;
    /// Where each line of each block came from. The element of block N has the id `bN`.
    std::vector<std::vector<Position>> positions;
};

/// One for each function that has a body, drawn by `dot` if that is installed.
std::vector<Picture> draw_functions(const ir::Module& module);

} // namespace polyc::driver
