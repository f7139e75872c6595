// Shows the variables of a paused program, for `Run::calls` and `Run::globals`.
#pragma once

#include "ir/interpreter/image.hpp"
#include "support/execution.hpp"

namespace polyc::ir::interpreter {

/// A number or an address. No value stands for one that was never written.
std::string show(Type type, std::optional<Value> value);

/// The named parameters and slots of a call whose frame begins at `registers`.
std::vector<Run::Variable> variables_of(const Module& module, const Memory& memory,
                                        const FunctionImage& code, const Value* registers,
                                        std::size_t limit);

std::vector<Run::Variable> globals_of(const Module& module, const Memory& memory,
                                      const Image& image, std::size_t limit);

} // namespace polyc::ir::interpreter
