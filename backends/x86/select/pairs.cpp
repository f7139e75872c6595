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
    const Operand right = any_operand(operand(value, 1));
    const Register result = register_of(value);
    const auto multiply = [&](Register product, const Operand& half, const Operand& by) {
        if (by.is_immediate()) {
            emit(Operation::MulConstant, 4, product, half).extra = by.value;
        } else {
            emit(Operation::Move, 4, product, half);
            emit(Operation::Mul, 4, product, by);
        }
    };
    multiply(high(result).base, high(left), low(right));
    if (high(right) != immediate(0)) {
        const Register cross = new_register(Type::I32);
        multiply(cross, left, high(right));
        emit(Operation::Add, 4, high(result), cross);
    }
    emit(Operation::Move, 4, ax, right.is_immediate() ? low(right) : left);
    emit(Operation::MulUnsigned, 4, right.is_immediate() ? left : low(right));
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
    const std::optional<std::int64_t> constant = source_.integer_constant(right);
    // Whether any bit is set from some place in the low half up, as `fast-divide` asks.
    if (opcode == Opcode::Ne && constant == 0 && is_foldable(left, Opcode::Shr) &&
        source_[operand(left, 1)].immediate < 32) {
        const Register pair = in_register(operand(left, 0));
        const Register bits = new_register(Type::I32);
        emit(Operation::Move, 4, bits, pair);
        emit(Operation::Shr, 4, bits, as_immediate(operand(left, 1)));
        emit(Operation::Or, 4, bits, high(pair));
        return Condition::NotEqual;
    }

    // A subtraction with borrow leaves the sign right, but not the zero flag.
    Operand second;
    if (opcode != Opcode::Gt && opcode != Opcode::Le) {
        second = any_operand(right);
    } else if (constant && *constant < INT64_MAX) {
        second = immediate(*constant + 1);
        opcode = opcode == Opcode::Gt ? Opcode::Ge : Opcode::Lt;
    } else {
        second = any_operand(std::exchange(left, right));
        opcode = mirrored(opcode);
    }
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
