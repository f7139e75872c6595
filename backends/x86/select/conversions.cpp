// Conversions between the numeric types.
#include "backends/x86/select/selector.hpp"

namespace polyc::x86 {

void Selector::select_conversion(ValueId value) {
    const ValueId original = operand(value, 0);
    const Type from = type_of(original);
    const Type to = type_of(value);
    const Register result = register_of(value);
    if (from == Type::F64) {
        select_from_real(value);
    } else if (to == Type::F64 && is_pair(from)) {
        select_pair_to_real(value);
    } else if (to == Type::F64) {
        convert_to_real(result, size_of(from), register_or_memory(original));
    } else if (to == Type::I8) {
        emit(Operation::ExtendByte, 4, result, in_byte_register(in_register(original)));
    } else if (to == Type::I32) {
        emit(Operation::Move, 4, result, in_register(original));
    } else if (is_pair(to)) {
        move_into(result, original);
        emit(Operation::Move, 4, high(result), result);
        emit(Operation::Sar, 4, high(result), immediate(31));
    } else {
        emit(Operation::ExtendWord, 8, result, register_or_memory(original));
    }
}

void Selector::convert_to_real(Register result, int size, const Operand& integer) {
    // The conversion keeps the register's upper half, so it would wait for the last writer.
    emit(Operation::ZeroReal, 8, result);
    emit(Operation::IntegerToReal, size, result, integer);
}

/// The processor gives the least integer for all that does not fit, where the IR saturates.
void Selector::select_from_real(ValueId value) {
    const Type type = type_of(value);
    if (is_pair(type)) {
        call_helper(Helper::FromReal, value);
        return;
    }
    const Register original = in_register(operand(value, 0));
    const Register number = new_register(Type::F64); // The same, but 0 for NaN.
    emit(Operation::MoveReal, 8, number, original);
    emit(Operation::EqualMask, 8, number, original);
    emit(Operation::AndReal, 8, number, original);

    const std::int64_t least = ir::least_of(type);
    const Register result = register_of(value);
    if (type == Type::I64) {
        // No real equals the greatest i64, so that one is put in afterwards.
        const Register greatest = new_register(type);
        emit(Operation::RealToInteger, 8, result, number);
        emit(Operation::Move, 8, greatest, immediate(~least));
        emit(Operation::CompareReal, 8, number, real_constant(-static_cast<double>(least)));
        emit(Operation::MoveIf, 8, result, greatest).condition = Condition::AboveEqual;
    } else {
        emit(Operation::MaxReal, 8, number, real_constant(static_cast<double>(least)));
        emit(Operation::MinReal, 8, number, real_constant(static_cast<double>(~least)));
        emit(Operation::RealToInteger, 4, result, number);
    }
}

} // namespace polyc::x86
