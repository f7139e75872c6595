// Lists the names of a file, for `--emit symbols` and for `explain`.
#pragma once

#include "compiler/compilation.hpp"

namespace polyc {

/// A heading, and then a line for each symbol in the order of the source: its place, name, kind,
/// type and scope. Each line of a symbol points to its definition.
Listing symbol_table(const checked::Tree& tree, const SourceFile& file);

} // namespace polyc
