// The stages of the back end, in their order.
#pragma once

#include "backends/x86/context.hpp"
#include "backends/x86/final/code.hpp"
#include "backends/x86/final/data.hpp"
#include "backends/x86/machine.hpp"

namespace polyc::x86 {

/// Makes the blocks, still empty. Each comes after its dominators. To optimise, it also puts each
/// loop in one piece, and a block on every edge that may need moves.
Function place_blocks(const ir::Function& source, const Target& target, bool optimise);

/// Fills in `Block::frequency`.
void guess_frequencies(const ir::Function& source, Function& function);

/// Fills the blocks with instructions on virtual registers.
void select_instructions(ModuleContext& context, ir::FunctionId source, Function& function);

/// Replaces each virtual register by a physical one or, where none is free, by a new slot.
void allocate_registers(Function& function);
/// Does the same several times faster, for slower code. It needs no frequencies, and leaves the
/// copies that it made needless as `Nothing`.
void allocate_registers_locally(Function& function);

/// Gives the slots their places, and adds the prologue and the epilogues.
void lay_out_frame(Function& function, Position entry);

/// Drops the instructions that allocation made needless, and picks shorter forms of others.
void tidy(Function& function);

/// Fills in `Function::order`, leaving out the blocks that only jump. To optimise, it lets the
/// frequent edges fall through and aligns the innermost loops.
void order_blocks(Function& function, bool optimise);

/// Makes the last choices: the jumps between the blocks, each mnemonic, and each operand's size.
void finalise(ModuleContext& context, ir::FunctionId source, const Function& function,
              FinalFunction& result);

// These two follow the last function, since they make only what the functions use.

std::vector<FinalFunction> make_trampolines(SymbolTable& symbols);
/// Gives the sections that are not empty.
std::vector<FinalSection> lay_out_data(ModuleContext& context);

} // namespace polyc::x86
