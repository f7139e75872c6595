// The way back from vectors, for IR that was written for another machine than it is to run on.
#pragma once

#include "ir/cpu.hpp"
#include "ir/module.hpp"

#include <optional>

namespace polyc::ir {

/// Takes the vectors out of each function that does with them anything that `cpu` cannot. With no
/// processor, as for the VM, it takes them all out.
void scalarise_unsupported(Module& module, std::optional<Cpu> cpu);

} // namespace polyc::ir
