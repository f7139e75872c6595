// The reference interpreter: runs IR as it was lowered, and checks every access.
#pragma once

#include "ir/module.hpp"
#include "support/execution.hpp"

namespace polyc {
class Sources;
}

namespace polyc::ir {

/// Runs a module that was linked with `Extent::Whole`.
Outcome interpret(const Module& module, const Sources& sources, const Execution& execution);

} // namespace polyc::ir
