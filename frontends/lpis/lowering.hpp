// Turns a checked LPIS program into IR.
#pragma once

#include "frontends/common/resolver.hpp"
#include "frontends/lpis/syntax.hpp"

namespace polyc::lpis {

ir::Module lower(const Tree& tree, const Bindings& bindings, Diagnostics& diagnostics);

} // namespace polyc::lpis
