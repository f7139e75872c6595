// Which instructions on vectors each processor can do, and at what price. The x86 back end selects
// exactly those that have a price here.
#pragma once

#include "ir/cpu.hpp"
#include "ir/opcode.hpp"
#include "ir/type.hpp"

#include <optional>

namespace polyc::ir {

/// About how many simple instructions it takes to give a `result` from operands of which the last
/// has type `operand`. Nothing if the processor cannot.
std::optional<int> vector_cost(Cpu cpu, Opcode opcode, Type result, Type operand);

/// A division of reals keeps the divider busy for as long as this many simple instructions take,
/// whatever the number of lanes.
inline constexpr int real_division_cost = 16;

} // namespace polyc::ir
