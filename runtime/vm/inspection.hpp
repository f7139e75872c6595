// Shows the state of the machine to people: in the trace, and to a caller who has paused a run.
#pragma once

#include "runtime/text/call_stack.hpp"
#include "runtime/vm/machine.hpp"

namespace polyc::vm {

/// The machine behind a run that `start` gave.
const Machine& machine_of(const Run& run);

/// An instruction of a program that was loaded from text, with its operand as it was written.
std::string spell(const Program& program, const Instruction& instruction);

/// The instruction that has just run, and the top of the stack after it.
std::string trace_line(const Machine& machine, const Sources& sources);

/// As `Run::calls`. The innermost call is at `position`, and the code outside any call comes last.
/// A frame's cells are numbered as `pushl` numbers them.
std::vector<Run::Call> calls_of(const Machine& machine, Position position, std::size_t limit);

/// What call number `depth` runs, when it is at instruction `pc`: the source's name for the
/// function, or in VM text the label that was called. Empty if there is no telling.
std::string name_of_call(const Machine& machine, std::size_t depth, std::size_t pc);

/// As `Run::globals`: the cells that were pushed before `start`.
std::vector<Run::Variable> globals_of(const Machine& machine, std::size_t limit);

/// The calls of compiled code in the source's terms, when the innermost is at instruction `pc`.
/// Empty for VM text.
text::CallStack call_stack_of(const Machine& machine, std::size_t pc, const Sources& sources);

} // namespace polyc::vm
