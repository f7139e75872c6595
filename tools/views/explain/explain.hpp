// A web page that follows one program through every stage of the compiler.
#pragma once

#include "tools/views/artefacts.hpp"

namespace polyc::views {

/// The compilation must have `options_for_views`, and one unit. A program with errors still gets a
/// page, which shows them.
std::string explain(Compilation& compilation);

} // namespace polyc::views
