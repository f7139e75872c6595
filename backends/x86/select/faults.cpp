// Selects the checks of indices, and marks each instruction that can fail with its culprit.
#include "backends/x86/select/selector.hpp"

namespace polyc::x86 {
namespace {

/// A variable's own cell is always there. The stack pointer addresses only what is in the frame.
bool may_be_invalid(const Operand& operand) {
    return operand.is_memory() && operand.base != sp &&
           (operand.anchor == Anchor::None || operand.base || operand.index || operand.value != 0);
}

bool may_fault(const Instruction& instruction, Opcode source) {
    const Operand& first = instruction.first;
    switch (instruction.operation) {
    case Operation::Div:
    case Operation::Fill:
    case Operation::Call:
    case Operation::Check:
    case Operation::TrapIf: return true;
    case Operation::Lea: return false;
    default: break;
    }
    const bool probes = source == Opcode::Allocate || source == Opcode::Overflow;
    const bool may_write_literal = first.anchor == Anchor::Symbol && instruction.size == 1;
    return may_be_invalid(first) || may_be_invalid(instruction.second) ||
           (first.is_memory() && (probes || may_write_literal));
}

} // namespace

void Selector::select_check(ValueId value) {
    const Type type = type_of(value);
    const Register index = in_register(operand(value, 0));
    const Operand size = register_or_immediate(operand(value, 1));
    if (is_pair(type)) {
        if (!function_.upper_index)
            function_.upper_index = function_.slots.add({4});
        emit(Operation::Move, 4, memory(function_.upper_index), high(index));
    }
    emit(Operation::Check, ir::size_of(type), index, is_pair(type) ? low(size) : size);
    if (registers_[value])
        move(type, registers_[value], index);
}

/// Gives the address of a load that its one user is to do.
Operand Selector::fold_load(ValueId load) {
    const Operand address = address_of(operand(load, 0));
    if (may_be_invalid(address))
        folded_loads_.emplace_back(address, load);
    return address;
}

/// Goes over the code of `value`, which starts at index `first`.
void Selector::blame(ValueId value, std::size_t first) {
    for (Instruction& instruction : std::span(code_).subspan(first)) {
        if (!may_fault(instruction, source_[value].opcode))
            continue;
        instruction.culprit = value;
        for (const auto& [address, load] : folded_loads_) {
            const Operand last_word = is_pair(type_of(load)) ? high(address) : address;
            if (instruction.first == address || instruction.second == address ||
                instruction.first == last_word || instruction.second == last_word)
                instruction.culprit = load;
        }
    }
    folded_loads_.clear();
}

} // namespace polyc::x86
