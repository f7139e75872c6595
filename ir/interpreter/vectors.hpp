// What each instruction on vectors does, lane by lane.
#pragma once

#include "ir/interpreter/memory.hpp"

#include <span>

namespace polyc::ir::interpreter {

/// `result` and each of `operands` point to the first lane of a value.
void run_lanes(const Function& function, const Instruction& instruction,
               std::span<const Value* const> operands, Value* result, Memory& memory);

} // namespace polyc::ir::interpreter
