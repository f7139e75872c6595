// Comparisons, fused with the branches and selections that use them, or made into values.
#include "backends/x86/select/selector.hpp"

namespace polyc::x86 {
namespace {

Condition condition_for(Opcode comparison, bool is_signed) {
    switch (comparison) {
    case Opcode::Eq: return Condition::Equal;
    case Opcode::Ne: return Condition::NotEqual;
    case Opcode::Lt: return is_signed ? Condition::Less : Condition::Below;
    case Opcode::Le: return is_signed ? Condition::LessEqual : Condition::BelowEqual;
    case Opcode::Gt: return is_signed ? Condition::Greater : Condition::Above;
    default: return is_signed ? Condition::GreaterEqual : Condition::AboveEqual;
    }
}

bool is_equality(Opcode opcode) {
    return opcode == Opcode::Eq || opcode == Opcode::Ne;
}

} // namespace

Condition Selector::set_flags(ValueId value, bool for_branch) {
    if (const Opcode opcode = source_[value].opcode; is_comparison(opcode)) {
        // One that was hoisted out of this loop is redone only if that takes no more registers.
        const bool is_cheap =
            is_in_current_loop(value) || as_immediate(operand(value, 1)).is_number();
        const bool takes_two_jumps = is_equality(opcode) && type_of(operand(value, 0)) == Type::F64;
        if (is_cheap && (for_branch || !takes_two_jumps))
            return compare(value);
    }
    emit(Operation::Compare, 4, register_or_memory(value), immediate(0));
    return Condition::NotEqual;
}

Condition Selector::compare(ValueId comparison) {
    Opcode opcode = source_[comparison].opcode;
    ValueId left = operand(comparison, 0);
    ValueId right = operand(comparison, 1);
    const Type type = type_of(left);
    if (type == Type::F64)
        return compare_reals(opcode, left, right);
    if (is_pair(type))
        return compare_pairs(opcode, left, right);

    if (as_immediate(left).is_immediate()) {
        std::swap(left, right);
        opcode = mirrored(opcode);
    }
    if (is_equality(opcode) && source_.integer_constant(right) == 0 &&
        is_foldable(left, Opcode::And)) {
        const Operand mask = register_or_immediate(operand(left, 1));
        emit(Operation::Test, size_of(type), register_or_memory(operand(left, 0)), mask);
    } else {
        const Operand second = any_operand(right);
        emit(Operation::Compare, size_of(type),
             second.is_memory() ? in_register(left) : register_or_memory(left), second);
    }
    return condition_for(opcode, type != Type::Ptr);
}

Condition Selector::compare_reals(Opcode opcode, ValueId left, ValueId right) {
    // A NaN sets the flags as "below" does, so only "above" can be trusted.
    if (opcode == Opcode::Lt || opcode == Opcode::Le) {
        std::swap(left, right);
        opcode = mirrored(opcode);
    }
    const Operand second = register_or_memory(right);
    emit(Operation::CompareReal, 8, in_register(left), second);
    if (is_equality(opcode))
        return opcode == Opcode::Eq ? Condition::RealEqual : Condition::RealNotEqual;
    return condition_for(opcode, false);
}

void Selector::select_comparison(ValueId value) {
    const Register result = register_of(value);
    if (is_equality(source_[value].opcode) && type_of(operand(value, 0)) == Type::F64) {
        const Register mask = new_register(Type::F64);
        move_into(mask, operand(value, 0));
        emit(Operation::EqualMask, 8, mask, register_or_memory(operand(value, 1)));
        emit(Operation::RealBits, 4, result, mask);
        emit(source_[value].is(Opcode::Eq) ? Operation::And : Operation::Add, 4, result,
             immediate(1));
        return;
    }
    // A `setcc` keeps the rest of its register, so it would wait for the last writer of that.
    const Bank bank = target_.byte == target_.general ? Bank::General : Bank::Byte;
    const Register byte = function_.registers.add({bank, 4});
    emit(Operation::Move, 4, byte, immediate(0));
    const Condition condition = compare(value);
    emit(Operation::SetIf, 1, byte).condition = condition;
    emit(Operation::Move, 4, result, byte);
}

void Selector::select_selection(ValueId value) {
    const Type type = type_of(value);
    const bool starts_from_true = is_better_start(value, operand(value, 1), operand(value, 2));
    const ValueId start = operand(value, starts_from_true ? 1 : 2);
    const Operand other = register_or_memory(operand(value, starts_from_true ? 2 : 1));
    share_register(value, start);

    // The copy comes after the comparison, which may be the last to read `start`.
    const Condition is_true = set_flags(operand(value, 0), false);
    const Condition condition = starts_from_true ? opposite(is_true) : is_true;
    const Register result = register_of(value);
    move_into(result, start);
    const Operation operation = type == Type::F64 ? Operation::MoveRealIf : Operation::MoveIf;
    emit(operation, size_of(type), result, other).condition = condition;
    if (is_pair(type))
        emit(operation, 4, high(result), high(other)).condition = condition;
}

} // namespace polyc::x86
