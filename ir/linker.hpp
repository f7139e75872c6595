// Joins modules into one, so that a program is optimised whole and runs on any back end.
#pragma once

#include "ir/module.hpp"

#include <optional>
#include <vector>

namespace polyc {
class Diagnostics;
}

namespace polyc::ir {

enum class Extent : std::uint8_t {
    /// More will be linked later. Public names stay public, and missing ones external.
    Part,
    /// This is the program. Only main stays public. A library function that it declares gets a
    /// body that calls the routine, and nothing stays external but the library's variable.
    Whole,
};

/// Reports missing, doubly defined and mismatched names in source terms, and then gives nothing.
std::optional<Module> link(std::vector<Module> modules, Extent extent, Diagnostics& diagnostics);

} // namespace polyc::ir
