// The one lowering: from the checked tree of any language to IR.
#pragma once

#include "frontends/checked/tree.hpp"
#include "ir/module.hpp"

namespace polyc::lowering {

/// The tree must be of a file without errors.
ir::Module lower(const checked::Tree& tree);

} // namespace polyc::lowering
