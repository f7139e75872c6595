// Reads ld's messages about missing and doubly defined names, and says them in source terms.
#pragma once

#include "ir/module.hpp"
#include "support/diagnostics.hpp"

#include <span>

namespace polyc::toolchain {

/// `module` is what polyc compiled, and `objects` are the user's files as ld was given them.
void report_link_errors(std::string_view messages, const ir::Module& module,
                        std::span<const std::string> objects, Diagnostics& diagnostics);

} // namespace polyc::toolchain
