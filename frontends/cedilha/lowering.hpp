// Turns a checked Ç program into IR.
#pragma once

#include "frontends/cedilha/syntax.hpp"
#include "frontends/common/resolver.hpp"

namespace polyc::cedilha {

ir::Module lower(const Tree& tree, const Bindings& bindings, Diagnostics& diagnostics);

} // namespace polyc::cedilha
