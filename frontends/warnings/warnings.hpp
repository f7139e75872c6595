// The warnings, written once for all languages over the checked tree. They come before any pass,
// so they are the same at every level. A false alarm costs more than a miss: each one stays quiet
// unless what it says is sure.
#pragma once

#include "frontends/checked/tree.hpp"
#include "support/diagnostics.hpp"
#include "support/source.hpp"

namespace polyc::warnings {

/// The tree must be of a file without errors.
void warn(const checked::Tree& tree, const SourceFile& file, Diagnostics& diagnostics);

} // namespace polyc::warnings
