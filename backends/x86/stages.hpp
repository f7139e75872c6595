// The stages that each function goes through, in their order.
#pragma once

#include "backends/x86/machine.hpp"

namespace polyc::x86 {

class Program;

/// Makes the empty blocks, each after its dominators and each loop in one piece.
Function place_blocks(const ir::Function& source, const Target& target);

void guess_frequencies(const ir::Function& source, Function& function);

void select_instructions(Program& program, ir::FunctionId source, Function& function);

/// Leaves only physical registers, and adds a slot for each value that it spills.
void allocate_registers(Function& function);

/// Gives the slots their places, and adds the prologue and the epilogues.
void lay_out_frame(Function& function, Position entry);

/// Drops what allocation made needless, and picks shorter forms.
void tidy(Function& function);

/// Fills in `Function::order`, leaving out the blocks that only jump. To optimise, it lets the
/// frequent edges fall through and aligns the innermost loops.
void order_blocks(Function& function, bool optimise);

} // namespace polyc::x86
