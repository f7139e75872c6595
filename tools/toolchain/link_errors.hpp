// Reads ld's messages about missing and doubly defined names, and says them in source terms.
#pragma once

#include "ir/module.hpp"
#include "support/diagnostics.hpp"

#include <span>

namespace polyc::toolchain {

/// `module` is what polyc compiled, and `objects` are the user's files as ld was given them.
void report_link_errors(std::string_view messages, const ir::Module& module,
                        std::span<const std::string> objects, Diagnostics& diagnostics);

/// Nothing defines `name`.
void report_missing(std::string_view name, const ir::Module& module, Diagnostics& diagnostics);
/// Two files define `name`. `files` is empty, or ends the message with their names.
void report_doubled(std::string_view name, const std::string& files, const ir::Module& module,
                    Diagnostics& diagnostics);

} // namespace polyc::toolchain
