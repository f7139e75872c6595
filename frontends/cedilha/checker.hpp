// Checks the names and types of a Ç program.
#pragma once

#include "frontends/cedilha/syntax.hpp"
#include "frontends/common/resolver.hpp"

namespace polyc::cedilha {

/// Every mention of a function, its definition included, is bound to its first header.
Bindings check(const Tree& tree, Diagnostics& diagnostics);

} // namespace polyc::cedilha
