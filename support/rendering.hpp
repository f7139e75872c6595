// The layout of a diagnostic, for other messages that have a place in the source.
#pragma once

#include "support/position.hpp"

#include <string>
#include <string_view>

namespace polyc {

class Sources;

/// `FILE:LINE:COLUMN: LABEL: MESSAGE`, the source line, and a caret under the place.
std::string render_note(std::string_view label, Position position, std::string_view message,
                        const Sources& sources, bool colour);

} // namespace polyc
