// Shows the state of the machine to people: in the trace, and to a caller who has paused a run.
#pragma once

#include "runtime/text/call_stack.hpp"
#include "runtime/vm/machine.hpp"

namespace polyc::vm {

/// The instruction that has just run, and the top of the stack after it.
std::string trace_line(const Machine& machine, const Sources& sources);

/// As `Run::calls`. The innermost call is at `position`, and the code outside any call comes last.
/// A frame's cells are numbered as `pushl` numbers them.
std::vector<Run::Call> calls_of(const Machine& machine, Position position, std::size_t limit);

/// As `Run::globals`: the cells that were pushed before `start`.
std::vector<Run::Variable> globals_of(const Machine& machine, std::size_t limit);

/// The calls of compiled code in the source's terms, when the innermost is at instruction `pc`.
/// Empty for VM text.
text::CallStack call_stack_of(const Machine& machine, std::size_t pc, const Sources& sources);

} // namespace polyc::vm
