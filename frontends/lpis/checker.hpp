// Checks the names and types of an LPIS program.
#pragma once

#include "frontends/common/resolver.hpp"
#include "frontends/lpis/syntax.hpp"

namespace polyc::lpis {

Bindings check(const Tree& tree, Diagnostics& diagnostics);

} // namespace polyc::lpis
