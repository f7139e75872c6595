// The warnings, written once for all languages over the checked tree.
#pragma once

#include "frontends/checked/tree.hpp"
#include "support/diagnostics.hpp"

namespace polyc::warnings {

/// The tree must be of a file without errors.
void warn(const checked::Tree& tree, Diagnostics& diagnostics);

} // namespace polyc::warnings
