// Coalescing: gives both sides of a copy one virtual register, where their lives do not overlap.
#pragma once

#include "backends/x86/allocate/liveness.hpp"

namespace polyc::x86 {

/// Renames registers in the code, turns the copies that vanish into `Nothing`, and keeps
/// `liveness` true. It merges eagerly, since the allocator can split again where that pays.
void coalesce(Function& function, const Numbering& numbering, Liveness& liveness);

} // namespace polyc::x86
