#include "backends/x86/avx.hpp"

#include <algorithm>

namespace polyc::x86 {
namespace {

bool hands_over(const Instruction& instruction) {
    return instruction.is(Operation::Call) || instruction.is(Operation::Return);
}

/// Whether an upper half may be in use after the instruction.
bool is_dirty_after(const Instruction& instruction, bool is_dirty) {
    return instruction.size == 32 || (is_dirty && !hands_over(instruction));
}

/// A forward data-flow analysis: marks the blocks that may start with an upper half in use.
IdVector<BlockId, bool> find_dirty_starts(const Function& function) {
    IdVector<BlockId, bool> starts_dirty(function.blocks.size());
    std::vector<BlockId> pending;
    for (const BlockId block : function.blocks.ids())
        pending.push_back(block);
    while (!pending.empty()) {
        const Block& block = function[pending.back()];
        bool is_dirty = starts_dirty[pending.back()];
        pending.pop_back();
        for (const Instruction& instruction : block.instructions)
            is_dirty = is_dirty_after(instruction, is_dirty);
        for (const BlockId successor : block.successors) {
            if (is_dirty && !starts_dirty[successor]) {
                starts_dirty[successor] = true;
                pending.push_back(successor);
            }
        }
    }
    return starts_dirty;
}

void insert_operand(FinalInstruction& instruction, std::size_t at, FinalOperand operand) {
    auto* const all = instruction.all_operands.data();
    std::copy_backward(all + at, all + instruction.operand_count,
                       all + instruction.operand_count + 1);
    all[at] = operand;
    ++instruction.operand_count;
}

/// `movaps a, b` and `addsd a, c` are `vaddsd a, b, c`.
void absorb_copy(FinalFunction& code) {
    FinalBlock& block = code.blocks.back();
    if (block.end - block.first < 2)
        return;
    FinalInstruction& copy = code.instructions[block.end - 2];
    FinalInstruction& last = code.instructions.back();
    const Register copied = last.all_operands[0].base;
    if (copy.mnemonic != Mnemonic::Movaps || copy.all_operands[0].base != copied)
        return;
    for (FinalOperand& read : std::span(last.all_operands).subspan(1)) {
        if (read.kind == FinalOperand::Kind::InRegister && read.base == copied)
            read.base = copy.all_operands[1].base;
    }
    copy = last;
    code.instructions.pop_back();
    --block.end;
    if (!code.fault_sites.empty() && code.fault_sites.back().instruction == block.end)
        --code.fault_sites.back().instruction;
}

} // namespace

void clear_upper_halves(Function& function) {
    if (std::ranges::count(function.registers, 32, &RegisterInfo::size) == 0)
        return;
    const IdVector<BlockId, bool> starts_dirty = find_dirty_starts(function);
    for (const BlockId block : function.blocks.ids()) {
        std::vector<Instruction>& code = function[block].instructions;
        bool is_dirty = starts_dirty[block];
        for (auto at = code.begin(); at != code.end(); ++at) {
            if (is_dirty && hands_over(*at))
                at =
                    code.insert(at, {.operation = Operation::ZeroUpper, .position = at->position}) +
                    1;
            is_dirty = is_dirty_after(*at, is_dirty);
        }
    }
}

void use_avx_form(const Instruction& source, FinalFunction& code) {
    FinalInstruction& last = code.instructions.back();
    const Family family = info(last.mnemonic).family;
    last.vex = family == Family::Sse || family == Family::SseSized;
    if (!last.vex)
        return;
    const FinalOperand mask = {.size = source.size, .base = xmm0};
    if (source.is(Operation::LoadIf) || source.is(Operation::StoreIf))
        insert_operand(last, 1, mask);
    if (source.is(Operation::Blend))
        insert_operand(last, 2, mask);

    // What SSE overwrites, AVX names twice: as the result, and as the first operand.
    const bool modifies =
        (info(source.operation).traits & Modifies) == Modifies && !source.is(Operation::MoveRealIf);
    if (modifies || source.is(Operation::ZeroReal))
        insert_operand(last, 1, last.all_operands[0]);
    if (modifies)
        absorb_copy(code);
}

} // namespace polyc::x86
