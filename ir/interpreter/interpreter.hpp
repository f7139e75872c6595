// The reference interpreter: runs IR as it was lowered, and checks every access.
#pragma once

#include "ir/module.hpp"
#include "support/execution.hpp"

namespace polyc {
class Sources;
}

namespace polyc::ir {

/// Gives a run that has taken no step yet. The module was linked with `Extent::Whole`. It and the
/// sources must outlive the run.
std::unique_ptr<Run> start(const Module& module, const Sources& sources,
                           const Execution& execution);

} // namespace polyc::ir
