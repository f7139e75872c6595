// One program at every stage, as the JSON that the panes of `explain` and of the playground show.
// assets/stages.js describes its members.
#pragma once

#include "tools/views/data.hpp"

namespace polyc::views {

/// The compilation must have `options_for_views`, and one unit. A program with errors gets the
/// stages that were reached. The graphs are in Graphviz's language, and still to be drawn.
Json explanation_json(Compilation& compilation);

} // namespace polyc::views
