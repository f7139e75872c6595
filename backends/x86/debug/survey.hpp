// The analyses that make a function's record. They read the finished code, so the other stages of
// the back end need not know what a debugger wants. Nothing here changes what functions share.
#pragma once

#include "backends/x86/context.hpp"
#include "backends/x86/debug/memory.hpp"
#include "backends/x86/debug/record.hpp"
#include "backends/x86/final/code.hpp"
#include "backends/x86/machine.hpp"

#include <set>

namespace polyc::x86::debug {

/// One function, at each of its stages.
struct Subject {
    const ModuleContext& context;
    ir::FunctionId id;
    const ir::Function& source;
    const Function& machine;
    const FinalFunction& code;
    std::vector<std::uint32_t> addresses; ///< Of each instruction, and then of the function's end.
};

/// The stack before an instruction. Distances are in bytes below the CFA, the canonical frame
/// address, which is where the stack pointer was before the call.
struct FrameState {
    std::int32_t sp_distance = 0;
    std::int32_t bp_distance = 0; ///< 0 unless `bp` is the frame pointer.
    RegisterSet saved = 0;        ///< The caller's registers that are now on the stack.
};

// frames.cpp
/// Gives the state before each instruction, and fills in `record.frame_rules`.
std::vector<FrameState> trace_frame(const Subject& subject, FunctionRecord& record);

// origins.cpp
/// The number of instructions that come before the code of the function's first statement.
std::size_t prologue_length(const Subject& subject);
/// Fills in `record.lines`, and `record.scopes` but for their variables.
void trace_origins(const Subject& subject, const Sources& sources, FunctionRecord& record);

// parameters.cpp
/// Where a register or the frame holds the value that a parameter came with. With `is_address`,
/// the steps lead on to what that value points to.
std::vector<Location::Stretch> trace_parameter(const Subject& subject,
                                               std::span<const FrameState> frames,
                                               ir::ValueId parameter, bool is_address);

// variables.cpp
void locate_variables(const Subject& subject, std::span<const FrameState> frames,
                      const Memory& memory, FunctionRecord& record);
VariableRecord locate_global(const ir::SourceTable& table, const ir::SourceVariable& variable,
                             const Memory& memory);

/// Forward data flow over final code. Gives the state before each instruction. `step(state, at)`
/// applies one instruction, and `meet(state, other)` returns whether it had to weaken `state`.
template <class State, class Stepper, class Meeter>
std::vector<State> propagate(const FinalFunction& code, State entry, Stepper step, Meeter meet) {
    IdVector<LabelId, std::size_t> labelled(code.label_count);
    for (std::size_t block = 0; block < code.blocks.size(); ++block) {
        if (code.blocks[block].label)
            labelled[code.blocks[block].label] = block;
    }
    std::vector<State> at_blocks(code.blocks.size());
    std::vector<bool> is_reached(code.blocks.size());
    std::set<std::size_t> pending;
    const auto reach = [&](std::size_t block, const State& state) {
        if (!is_reached[block])
            at_blocks[block] = state;
        if (!is_reached[block] || meet(at_blocks[block], state))
            pending.insert(block);
        is_reached[block] = true;
    };

    std::vector<State> before(code.instructions.size());
    for (reach(0, entry); !pending.empty();) {
        const std::size_t block = pending.extract(pending.begin()).value();
        State state = at_blocks[block];
        bool falls_through = true;
        for (std::size_t at = code.blocks[block].first; at < code.blocks[block].end; ++at) {
            const FinalInstruction& instruction = code.instructions[at];
            before[at] = state;
            step(state, at);
            if (instruction.all_operands[0].kind == FinalOperand::Kind::Label)
                reach(labelled[instruction.all_operands[0].label()], state);
            falls_through = instruction.mnemonic != Mnemonic::Jmp &&
                            instruction.mnemonic != Mnemonic::Ret &&
                            instruction.mnemonic != Mnemonic::Ud2;
        }
        if (falls_through && block + 1 < code.blocks.size())
            reach(block + 1, state);
    }
    return before;
}

} // namespace polyc::x86::debug
