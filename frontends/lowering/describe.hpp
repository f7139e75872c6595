// Says in the source's terms what the lowering puts in the IR.
#pragma once

#include "frontends/checked/tree.hpp"
#include "ir/source_table.hpp"

namespace polyc::lowering {

/// The tree must be of a file without errors.
ir::SourceTable describe(const checked::Tree& tree);

} // namespace polyc::lowering
