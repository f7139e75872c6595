// Has Graphviz draw control-flow graphs.
#pragma once

#include "ir/module.hpp"

namespace polyc::views {

struct Picture {
    std::string name;
    std::string svg;     ///< Empty if it could not be drawn.
    std::string why_not; ///< What the page says in place of a missing picture.
    /// Where each line of each block came from. The element of block N has the id `bN`.
    std::vector<std::vector<Position>> positions;
};

/// One for each function that has a body, drawn by `dot` if that is installed.
std::vector<Picture> draw_functions(const ir::Module& module);

} // namespace polyc::views
