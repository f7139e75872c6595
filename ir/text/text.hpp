// The IR's text form, which docs/ir.md describes. Printing what was read gives the same text.
#pragma once

#include "ir/module.hpp"
#include "support/listing.hpp"

#include <optional>

namespace polyc {
class Diagnostics;
class SourceFile;
} // namespace polyc

namespace polyc::ir {

Listing print(const Module& module);
Listing print(const Module& module, const Function& function);
/// What the printer calls a block.
std::string label_of(BlockId block);

/// The module has been verified, and its positions are in `file`. Nothing if there were errors.
std::optional<Module> read(const SourceFile& file, Diagnostics& diagnostics);

} // namespace polyc::ir
