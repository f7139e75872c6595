// Gets a value into the form that an instruction needs. Constants and addresses have no register
// of their own: each use makes them anew, which costs less than keeping them.
#include "backends/x86/select/selector.hpp"

#include <bit>

namespace polyc::x86 {

Register Selector::new_register(Type type, bool crosses_blocks) {
    const RegisterInfo kind = {type == Type::F64 || is_vector(type) ? Bank::Real : Bank::General,
                               static_cast<std::uint8_t>(size_of(type)), crosses_blocks};
    const Register reg(function_.registers.size());
    function_.registers.add_blank() = kind;
    if (is_pair(type))
        function_.registers.add(kind);
    return reg;
}

Register Selector::in_register(ValueId value) {
    if (!is_leaf(source_[value].opcode) || source_[value].is(Opcode::Parameter))
        return register_of(value);
    const Register reg = new_register(type_of(value));
    move_into(reg, value);
    return reg;
}

Operand Selector::register_or_memory(ValueId value) {
    if (is_foldable_load(value))
        return fold_load(value);
    if (source_[value].is(Opcode::Constant) && type_of(value) == Type::F64)
        return memory(symbols_.real_constant(source_[value].immediate));
    return in_register(value);
}

Operand Selector::register_or_immediate(ValueId value) {
    const Operand constant = as_immediate(value);
    return constant.is_immediate() ? constant : in_register(value);
}

Operand Selector::any_operand(ValueId value) {
    const Operand constant = as_immediate(value);
    return constant.is_immediate() ? constant : register_or_memory(value);
}

Operand Selector::as_immediate(ValueId value) const {
    const ir::Instruction& leaf = source_[value];
    if (leaf.is(Opcode::Global))
        return immediate(symbols_.of(leaf.global()));
    if (leaf.is(Opcode::Function))
        return immediate(symbols_.of(leaf.function()));
    if (leaf.is(Opcode::Constant) && leaf.type != Type::F64 &&
        (fits_32_bits(leaf.immediate) || is_pair(leaf.type)))
        return immediate(leaf.immediate);
    return {};
}

Operand Selector::real_constant(double number) {
    return memory(symbols_.real_constant(std::bit_cast<std::int64_t>(number)));
}

Register Selector::in_byte_register(Register reg) {
    if (target_.byte == target_.general)
        return reg;
    const Register byte = function_.registers.add({Bank::Byte, 4});
    emit(Operation::Move, 4, byte, reg);
    return byte;
}

void Selector::move(Type type, const Operand& to, const Operand& from) {
    if (to.base == from.base && to == from)
        return;
    if (is_pair(type)) {
        emit(Operation::Move, 4, low(to), low(from));
        emit(Operation::Move, 4, high(to), high(from));
    } else {
        emit(type == Type::F64 ? Operation::MoveReal : Operation::Move, size_of(type), to, from);
    }
}

void Selector::move_into(Register to, ValueId value) {
    const ir::Instruction& instruction = source_[value];
    if (instruction.is(Opcode::Slot))
        emit(Operation::Lea, 4, to, address_of(value));
    else if (instruction.is(Opcode::Constant) && instruction.type != Type::F64)
        move(instruction.type, to, immediate(instruction.immediate));
    else if (instruction.is(Opcode::Constant) && instruction.immediate == 0)
        emit(Operation::ZeroReal, 8, to);
    else
        move(instruction.type, to, any_operand(value));
}

Register Selector::starting_from(ValueId result, ValueId left) {
    share_register(result, left);
    move_into(register_of(result), left);
    return register_of(result);
}

void Selector::share_register(ValueId result, ValueId left) {
    if (dies_here(left))
        registers_[left] = register_of(result);
}

/// Which operand of a commutative operation to overwrite, so that no copy is left.
bool Selector::is_better_start(ValueId result, ValueId candidate, ValueId other) const {
    const auto merit = [&](ValueId value) {
        const ir::Instruction& instruction = source_[value];
        if (instruction.is(Opcode::Phi) &&
            (use_counts_[value] == 1 || instruction.operands.back() == result))
            return 5;
        if (is_foldable_load(value))
            return 1;
        if (is_leaf(instruction.opcode) && !instruction.is(Opcode::Parameter))
            return 0;
        if (dies_here(value))
            return 4;
        return instruction.block && is_in_current_loop(value) && use_counts_[value] == 1 ? 3 : 2;
    };
    return merit(candidate) > merit(other);
}

bool Selector::is_in_current_loop(ValueId value) const {
    return loops_[source_[value].block] == function_[block_].loop;
}

} // namespace polyc::x86
