// Refuses variables that no target has room for.
#pragma once

#include "ir/module.hpp"
#include "support/diagnostics.hpp"

namespace polyc::frontend {

/// Reports each global, and each slot of a frame, that does not fit beside those before it.
void check_sizes(const ir::Module& module, Diagnostics& diagnostics);

} // namespace polyc::frontend
