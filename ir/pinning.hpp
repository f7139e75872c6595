// Keeps in sight of a debugger the variables that have no slot of their own.
#pragma once

#include "ir/module.hpp"

namespace polyc::ir {

// A pin is a slot with the position of the value that it keeps, and its name with one of these.
inline constexpr std::string_view pinned_suffix = ".pin";
inline constexpr std::string_view pinned_length_suffix = ".length";

/// A reference, or an array that is allocated, is only a value. Its register would be reused after
/// its last use, so this also stores each such address in a slot, and each allocation's length.
void pin_variables(Module& module);

} // namespace polyc::ir
