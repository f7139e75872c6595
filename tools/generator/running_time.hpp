// Bounds how long a program runs on the stack VM, under a compiler that does not optimise.
#pragma once

#include "tools/generator/program.hpp"

namespace polyc::generator {

/// EWVM gives up on a program when it has run this many instructions.
inline constexpr std::int64_t ewvm_instruction_limit = 10'000;

/// Supposes that every loop runs all its rounds, and that every `if` takes its longer branch.
std::int64_t most_instructions(const AbstractProgram& program);

} // namespace polyc::generator
