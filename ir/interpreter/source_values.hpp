// Shows the variables of a paused program as its source declared them: just those in scope, with
// texts as texts, and pointers followed. This needs the module to have its source tables.
#pragma once

#include "ir/interpreter/image.hpp"
#include "support/execution.hpp"

namespace polyc::ir::interpreter {

/// The variables that a call has declared when it is at `position`. Its frame begins at
/// `registers`. Nothing if no table describes that place.
std::optional<std::vector<Run::Variable>>
source_variables_of(const Module& module, const Memory& memory, const FunctionImage& code,
                    const Value* registers, Position position, std::size_t limit);

std::vector<Run::Variable> source_globals_of(const Module& module, const Memory& memory,
                                             const Image& image, std::size_t limit);

} // namespace polyc::ir::interpreter
