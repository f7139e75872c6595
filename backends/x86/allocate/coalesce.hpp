// Coalescing: gives both sides of a copy one virtual register, where their lives do not overlap.
#pragma once

#include "backends/x86/allocate/liveness.hpp"

namespace polyc::x86 {

/// Renames registers in the code, turns the copies that vanish into `Nothing`, and keeps
/// `liveness` up to date. It merges all that it can, since splitting can undo a bad merge.
void coalesce(Function& function, const Numbering& numbering, Liveness& liveness);

} // namespace polyc::x86
