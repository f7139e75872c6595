// 64-bit integers on i386, as pairs of registers.
#include "backends/x86/select/selector.hpp"

namespace polyc::x86 {

Operand Selector::low(const Operand& pair) {
    return pair.is_immediate() ? immediate(ir::wrap(Type::I32, pair.value)) : pair;
}

Operand Selector::high(const Operand& pair) {
    if (pair.is_register())
        return Register(pair.base.index + 1);
    return pair.is_immediate() ? immediate(pair.value >> 32) : pair.offset_by(4);
}

void Selector::select_pair_arithmetic(ValueId value) {
    const auto by_halves = [&](Operation lower, Operation upper) {
        const Operand right = any_operand(operand(value, 1));
        const Register result = starting_from(value, operand(value, 0));
        emit(lower, 4, result, low(right));
        emit(upper, 4, high(result), high(right));
    };
    switch (source_[value].opcode) {
    case Opcode::Add: return by_halves(Operation::Add, Operation::AddCarry);
    case Opcode::Sub: return by_halves(Operation::Sub, Operation::SubBorrow);
    case Opcode::And: return by_halves(Operation::And, Operation::And);
    case Opcode::Or: return by_halves(Operation::Or, Operation::Or);
    case Opcode::Xor: return by_halves(Operation::Xor, Operation::Xor);
    case Opcode::Mul: return select_pair_multiply(value);
    case Opcode::MulHigh: return call_helper(Helper::MulHigh, value);
    case Opcode::Div: return call_helper(Helper::Div, value);
    case Opcode::Rem: return call_helper(Helper::Rem, value);
    default: return select_pair_shift(value);
    }
}

/// The full product of the low halves, plus the two cross products in the high half.
void Selector::select_pair_multiply(ValueId value) {
    const Register left = in_register(operand(value, 0));
    const Register right = in_register(operand(value, 1));
    const Register result = register_of(value);
    const Register cross = new_register(Type::I32);
    emit(Operation::Move, 4, high(result), high(left));
    emit(Operation::Mul, 4, high(result), right);
    emit(Operation::Move, 4, cross, high(right));
    emit(Operation::Mul, 4, cross, left);
    emit(Operation::Add, 4, high(result), cross);
    emit(Operation::Move, 4, ax, left);
    emit(Operation::MulUnsigned, 4, right);
    emit(Operation::Move, 4, result, ax);
    emit(Operation::Add, 4, high(result), dx);
}

/// Each half converts exactly, so their sum is the only rounding.
void Selector::select_pair_to_real(ValueId value) {
    const Operand pair = register_or_memory(operand(value, 0));
    const Register result = register_of(value);
    convert_to_real(result, 4, high(pair));
    emit(Operation::MulReal, 8, result, real_constant(0x1p32));

    // The low half has no sign, so it is taken 2^31 too low, and raised again as a real.
    const Register lowered = new_register(Type::I32);
    const Register rest = new_register(Type::F64);
    emit(Operation::Move, 4, lowered, low(pair));
    emit(Operation::Xor, 4, lowered, immediate(INT32_MIN));
    convert_to_real(rest, 4, lowered);
    emit(Operation::AddReal, 8, rest, real_constant(0x1p31));
    emit(Operation::AddReal, 8, result, rest);
}

void Selector::select_pair_shift(ValueId value) {
    const Opcode opcode = source_[value].opcode;
    const std::int64_t count = source_[operand(value, 1)].immediate;
    const Register result = starting_from(value, operand(value, 0));
    const bool is_left = opcode == Opcode::Shl;
    const Operation shift = is_left                 ? Operation::Shl
                            : opcode == Opcode::Sar ? Operation::Sar
                                                    : Operation::Shr;
    // Bits leave one half and enter the other.
    const Operand leaving = is_left ? result : high(result);
    const Operand entering = is_left ? high(result) : result;
    if (count < 32) {
        emit(is_left ? Operation::ShlPair : Operation::ShrPair, 4, entering, leaving).extra = count;
        emit(shift, 4, leaving, immediate(count));
        return;
    }
    emit(Operation::Move, 4, entering, leaving);
    emit(shift, 4, entering, immediate(count - 32));
    if (opcode == Opcode::Sar)
        emit(Operation::Sar, 4, leaving, immediate(31));
    else
        emit(Operation::Move, 4, leaving, immediate(0));
}

Condition Selector::compare_pairs(Opcode opcode, ValueId left, ValueId right) {
    // A subtraction with borrow leaves the sign right, but not the zero flag.
    if (opcode == Opcode::Gt || opcode == Opcode::Le) {
        std::swap(left, right);
        opcode = mirrored(opcode);
    }
    const Operand second = any_operand(right);
    const Operand first = second.is_memory() ? in_register(left) : register_or_memory(left);
    const Register upper = new_register(Type::I32);
    emit(Operation::Move, 4, upper, high(first));
    if (opcode == Opcode::Lt || opcode == Opcode::Ge) {
        emit(Operation::Compare, 4, low(first), low(second));
        emit(Operation::SubBorrow, 4, upper, high(second));
        return opcode == Opcode::Lt ? Condition::Less : Condition::GreaterEqual;
    }

    Operand lower = low(first);
    if (low(second) != immediate(0)) {
        lower = new_register(Type::I32);
        emit(Operation::Move, 4, lower, low(first));
        emit(Operation::Xor, 4, lower, low(second));
    }
    if (high(second) != immediate(0))
        emit(Operation::Xor, 4, upper, high(second));
    emit(Operation::Or, 4, upper, lower);
    return opcode == Opcode::Eq ? Condition::Equal : Condition::NotEqual;
}

} // namespace polyc::x86
