// Gives each held value a cell. A phi and its operands become one web where their live ranges
// allow, so that no copy is needed; then webs share cells by a linear scan.
#pragma once

#include "backends/vm/forest.hpp"

namespace polyc::stack {

struct Cells {
    /// The cell of each held value, counted from 0. A parameter stays where the caller put it, so
    /// its number is negative: of n parameters, number m is at m - n.
    IdVector<ir::ValueId, std::int32_t> of;
    std::int32_t count = 0; ///< How many cells are needed, besides the parameters.
};

Cells assign_cells(const ir::Function& function, const Forest& forest);

} // namespace polyc::stack
