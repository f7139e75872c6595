// The stages that each function goes through, in their order.
#pragma once

#include "backends/x86/machine.hpp"

namespace polyc::x86 {

class Program;

/// Makes the empty blocks: in the order in which they are printed, each after its dominators,
/// and each loop in one piece. Guesses how often each runs.
Function place_blocks(const ir::Function& source, const Target& target);

void select_instructions(Program& program, ir::FunctionId source, Function& function);

/// Leaves only physical registers, and adds a slot for each value that it spills.
void allocate_registers(Function& function);

/// Gives the slots their places, and adds the prologue and the epilogues.
void lay_out_frame(Function& function, Position entry);

/// Drops what allocation made needless, and picks shorter forms. A block that only jumped is
/// left without instructions, and nothing leads to it.
void tidy(Function& function);

} // namespace polyc::x86
