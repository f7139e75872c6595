// Arithmetic on integers that fit a register, and on reals.
#include "backends/x86/select/selector.hpp"

namespace polyc::x86 {
namespace {

Operation operation_for(Opcode opcode, Type type) {
    const bool is_real = type == Type::F64;
    switch (opcode) {
    case Opcode::Add: return is_real ? Operation::AddReal : Operation::Add;
    case Opcode::Sub: return is_real ? Operation::SubReal : Operation::Sub;
    case Opcode::Mul: return is_real ? Operation::MulReal : Operation::Mul;
    case Opcode::Div: return Operation::DivReal;
    case Opcode::And: return Operation::And;
    case Opcode::Or: return Operation::Or;
    case Opcode::Xor: return Operation::Xor;
    case Opcode::Shl: return Operation::Shl;
    case Opcode::Sar: return Operation::Sar;
    default: assert(opcode == Opcode::Shr); return Operation::Shr;
    }
}

bool is_scale(std::int64_t factor) {
    return factor == 2 || factor == 4 || factor == 8;
}

} // namespace

void Selector::select_arithmetic(ValueId value) {
    const Opcode opcode = source_[value].opcode;
    const Type type = type_of(value);
    if (opcode == Opcode::Bound) {
        starting_from(value, operand(value, 0));
    } else if (opcode == Opcode::Check) {
        select_check(value);
    } else if (is_pair(type)) {
        select_pair_arithmetic(value);
    } else if (type == Type::F64) {
        select_two_address(operation_for(opcode, type), value);
    } else if (opcode == Opcode::Div || opcode == Opcode::Rem) {
        select_division(value);
    } else if (opcode == Opcode::MulHigh) {
        select_multiply_high(value, value, 0);
    } else if (opcode == Opcode::Sar && is_foldable(operand(value, 0), Opcode::MulHigh)) {
        select_multiply_high(value, operand(value, 0), source_[operand(value, 1)].immediate);
    } else if (!(opcode == Opcode::Add && select_lea(value)) &&
               !(opcode == Opcode::Mul && select_constant_multiply(value))) {
        select_two_address(operation_for(opcode, type), value);
    }
}

void Selector::select_two_address(Operation operation, ValueId value) {
    ValueId left = operand(value, 0);
    ValueId right = operand(value, 1);
    if (has(source_[value].opcode, ir::Commutative) && is_better_start(value, right, left))
        std::swap(left, right);
    const Operand second = any_operand(right);
    emit(operation, size_of(type_of(value)), starting_from(value, left), second);
}

/// `a + b * 4`, `a * 4 + 1` and `a * 3 + 1` in one instruction.
bool Selector::select_lea(ValueId value) {
    for (std::size_t side = 0; side < 2; ++side) {
        const ValueId product = operand(value, side);
        const ValueId other = operand(value, 1 - side);
        const bool is_shift = is_foldable(product, Opcode::Shl);
        if (!is_shift && !is_foldable(product, Opcode::Mul))
            continue;
        std::int64_t factor = source_.integer_constant(operand(product, 1)).value_or(0);
        if (factor < 1 || factor > 9)
            continue;
        factor = is_shift ? 1 << factor : factor;

        const Operand offset = as_immediate(other);
        Operand sum;
        if (offset.is_number() && is_scale(factor - 1)) {
            const Register twice = in_register(operand(product, 0));
            sum = memory(twice, offset.value, twice, factor - 1);
        } else if (is_scale(factor)) {
            sum = memory(offset.is_number() ? Register() : in_register(other), offset.value);
            sum.index = in_register(operand(product, 0));
            sum.scale = factor;
        } else {
            continue;
        }
        emit(Operation::Lea, size_of(type_of(value)), register_of(value), sum);
        return true;
    }
    return false;
}

/// Two instructions of one cycle each are quicker than an `imul`, which takes three.
bool Selector::select_short_multiply(Register result, ValueId value, std::int64_t factor) {
    if (factor < 1)
        return false;
    const int size = size_of(type_of(value));
    const auto times = [&](Register base, Register index, std::int64_t scale) {
        emit(Operation::Lea, size, result, memory(base, 0, index, static_cast<int>(scale)));
    };
    for (const std::int64_t first : {3, 5, 9}) {
        const auto rest = static_cast<std::uint64_t>(factor / first);
        const bool then_shifts = factor % first == 0 && std::has_single_bit(rest);
        const bool then_multiplies = factor % first == 0 && is_scale(factor / first - 1);
        const bool then_adds = factor % first == 1 && is_scale(factor / first);
        if (!then_shifts && !then_multiplies && !then_adds)
            continue;
        const Register once = in_register(value);
        const Register part = new_register(type_of(value));
        emit(Operation::Lea, size, then_shifts ? result : part,
             memory(once, 0, once, static_cast<int>(first - 1)));
        if (then_shifts)
            emit(Operation::Shl, size, result, immediate(std::countr_zero(rest)));
        else if (then_multiplies)
            times(part, part, factor / first - 1);
        else
            times(once, part, factor / first);
        return true;
    }
    const auto below = static_cast<std::uint64_t>(factor - 1);
    const auto above = static_cast<std::uint64_t>(factor + 1);
    if (!std::has_single_bit(below) && !std::has_single_bit(above))
        return false;
    const bool adds = std::has_single_bit(below);
    const Register once = in_register(value);
    emit(Operation::Move, size, result, once);
    emit(Operation::Shl, size, result, immediate(std::countr_zero(adds ? below : above)));
    emit(adds ? Operation::Add : Operation::Sub, size, result, once);
    return true;
}

bool Selector::select_constant_multiply(ValueId value) {
    const std::size_t side = as_immediate(operand(value, 1)).is_number() ? 1 : 0;
    const Operand constant = as_immediate(operand(value, side));
    if (!constant.is_number())
        return false;
    const ValueId other = operand(value, 1 - side);
    const int size = size_of(type_of(value));
    const auto factor = static_cast<std::uint64_t>(constant.value);
    if (std::has_single_bit(factor)) {
        emit(Operation::Shl, size, starting_from(value, other),
             immediate(std::countr_zero(factor)));
    } else if (is_scale(constant.value - 1)) {
        const Register twice = in_register(other);
        emit(Operation::Lea, size, register_of(value), memory(twice, 0, twice, constant.value - 1));
    } else if (!select_short_multiply(register_of(value), other, constant.value)) {
        const Operand multiplicand = register_or_memory(other);
        emit(Operation::MulConstant, size, register_of(value), multiplicand).extra = constant.value;
    }
    return true;
}

/// The upper half of `product`, shifted right: the heart of a division by a constant.
void Selector::select_multiply_high(ValueId result, ValueId product, int shift) {
    const int size = size_of(type_of(product));
    const Operand left = register_or_memory(operand(product, 0));
    const Operand constant = as_immediate(operand(product, 1));
    if (size < target_.word && constant.is_number()) {
        const Register wide = new_register(Type::I64);
        const Register whole = new_register(Type::I64);
        emit(Operation::ExtendWord, 8, wide, left);
        emit(Operation::MulConstant, 8, whole, wide).extra = constant.value;
        emit(Operation::Sar, 8, whole, immediate(32 + shift));
        emit(Operation::Move, 4, register_of(result), whole);
        return;
    }
    move_into(ax, operand(product, 1));
    emit(Operation::MulSigned, size, left);
    emit(Operation::Move, size, register_of(result), dx);
    if (shift != 0)
        emit(Operation::Sar, size, register_of(result), immediate(shift));
}

ValueId Selector::partner_of(ValueId value, std::ptrdiff_t distance) const {
    const ir::Instruction& division = source_[value];
    const std::vector<ValueId>& all = source_[division.block].instructions;
    if (index_ + distance >= all.size())
        return {};
    const ir::Instruction& other = source_[all[index_ + distance]];
    const bool is_partner = other.is(division.is(Opcode::Div) ? Opcode::Rem : Opcode::Div) &&
                            other.operands == division.operands && source_.may_trap(other);
    return is_partner ? all[index_ + distance] : ValueId();
}

/// The processor traps on both errors, and the runtime reports them.
void Selector::select_division(ValueId value) {
    // One instruction gives both results, so the first of a pair does the work of the second.
    if (partner_of(value, -1) && !partner_of(value, 1))
        return;
    const int size = size_of(type_of(value));
    // A load that can fail stays apart, so that each of the two errors gets its own line.
    const ValueId right = operand(value, 1);
    const Operand divisor =
        may_fail(source_[right]) ? in_register(right) : register_or_memory(right);
    move_into(ax, operand(value, 0));
    emit(Operation::SpreadSign, size);
    emit(Operation::Div, size, divisor);
    for (const ValueId result : {value, partner_of(value, 1)}) {
        if (result && registers_[result])
            emit(Operation::Move, size, registers_[result],
                 source_[result].is(Opcode::Div) ? ax : dx);
    }
}

void Selector::select_negation(ValueId value) {
    const Register result = starting_from(value, operand(value, 0));
    if (type_of(value) == Type::F64) {
        emit(Operation::XorReal, 8, result, memory(symbols_.sign_mask()));
        return;
    }
    emit(Operation::Neg, size_of(type_of(value)), result);
    if (is_pair(type_of(value))) {
        emit(Operation::AddCarry, 4, high(result), immediate(0));
        emit(Operation::Neg, 4, high(result));
    }
}

void Selector::select_difference(ValueId value) {
    const Operand right = any_operand(operand(value, 1));
    const Register result = starting_from(value, operand(value, 0));
    emit(Operation::Sub, 4, result, right);
    if (const unsigned size = ir::size_of(source_[value].element); size > 1)
        emit(Operation::Sar, 4, result, immediate(std::countr_zero(size)));
}

} // namespace polyc::x86
