// Gives each held value a cell. A phi and its operands become one web where their live ranges
// allow, so that no copy is needed; then webs share cells by a linear scan.
#pragma once

#include "backends/vm/forest.hpp"

namespace polyc::stack {

struct Cells {
    /// From 0; but of n parameters, number m stays where its caller put it, at m - n.
    IdVector<ir::ValueId, std::int32_t> of;
    std::int32_t count = 0;
};

Cells assign_cells(const ir::Function& function, const Forest& forest);

} // namespace polyc::stack
