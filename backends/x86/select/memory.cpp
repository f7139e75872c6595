// Addressing modes, and the instructions that read, write and reserve memory.
#include "backends/x86/select/selector.hpp"

namespace polyc::x86 {
namespace {

/// How many `element`s one address may swallow. Without a limit, a chain would be quadratic.
constexpr int max_address_depth = 4;
/// Up to here, stores are quicker than starting `rep stosb`.
constexpr std::int64_t max_unrolled_clear = 256;

/// The linker refuses a symbol plus an offset unless their sum is itself a possible address.
bool is_near_symbol(std::int64_t offset) {
    return offset >= -(1 << 20) && offset <= 1 << 29;
}

} // namespace

/// An index as a value, or none, plus a constant.
std::pair<ValueId, std::int64_t> Selector::split_offset(ValueId index) const {
    if (const auto constant = source_.integer_constant(index))
        return {{}, ir::wrap(Type::I32, *constant)};
    const ir::Instruction& sum = source_[index];
    if ((sum.is(Opcode::Add) || sum.is(Opcode::Sub)) && !registers_[index]) {
        if (const auto constant = source_.integer_constant(sum.operands[1])) {
            const std::int64_t offset = ir::wrap(Type::I32, *constant);
            return {sum.operands[0], sum.is(Opcode::Add) ? offset : -offset};
        }
    }
    return {index, 0};
}

/// `is_root` is for computing the pointer itself, rather than using it.
Operand Selector::address_of(ValueId pointer, bool is_root) {
    Operand address = memory(Anchor::None);
    for (int depth = 0; depth < max_address_depth && source_[pointer].is(Opcode::Element);
         ++depth) {
        const auto [index, offset] = split_offset(operand(pointer, 1));
        // A pointer that is in a register anyway, or was hoisted out of this loop, is best used as
        // it is.
        const bool is_better_whole =
            registers_[pointer] ||
            (index && !is_in_current_loop(pointer) && function_[block_].loop);
        if ((is_better_whole && !(is_root && depth == 0)) || (index && address.index))
            break;
        const int size = ir::size_of(source_[pointer].element);
        if (index) {
            address.index = in_register(index);
            address.scale = size;
        }
        address = address.offset_by(offset * size);
        pointer = operand(pointer, 0);
    }

    if (source_[pointer].is(Opcode::Slot)) {
        address.anchor = Anchor::Slot;
        address.anchor_id = slots_[pointer].index;
    } else if (source_[pointer].is(Opcode::Global) && is_near_symbol(address.value)) {
        address.anchor = Anchor::Symbol;
        address.anchor_id = symbols_.of(source_[pointer].global()).index;
    } else {
        address.base = in_register(pointer);
    }
    return address;
}

void Selector::select_load(ValueId value) {
    const Operand address = address_of(operand(value, 0));
    if (type_of(value) == Type::I8)
        emit(Operation::ExtendByte, 4, register_of(value), address);
    else
        move(type_of(value), register_of(value), address);
}

void Selector::select_store(ValueId pointer, ValueId value) {
    if (select_update(pointer, value))
        return;
    const Operand stored = register_or_immediate(value);
    const Operand address = address_of(pointer);
    if (type_of(value) == Type::I8)
        emit(Operation::Move, 1, address,
             stored.is_register() ? in_byte_register(stored.base) : stored);
    else
        move(type_of(value), address, stored);
}

/// `*p = *p + x` and `*p = *p - x` in one instruction.
bool Selector::select_update(ValueId pointer, ValueId value) {
    const bool adds = is_foldable(value, Opcode::Add);
    if ((!adds && !is_foldable(value, Opcode::Sub)) || type_of(value) == Type::F64 ||
        is_pair(type_of(value)))
        return false;
    for (std::size_t side = 0; side < (adds ? 2 : 1); ++side) {
        const ValueId old = operand(value, side);
        if (is_foldable_load(old) && operand(old, 0) == pointer) {
            const Operand change = register_or_immediate(operand(value, 1 - side));
            emit(adds ? Operation::Add : Operation::Sub, size_of(type_of(value)), fold_load(old),
                 change);
            return true;
        }
    }
    return false;
}

void Selector::select_clear(ValueId value) {
    const int size = ir::size_of(source_[value].element);
    const auto count = source_.integer_constant(operand(value, 1));
    if (count && *count >= 0 && *count <= max_unrolled_clear / size) {
        const Operand start = address_of(operand(value, 0));
        const std::int64_t bytes = *count * size;
        const Register zero = new_register(Type::F64);
        if (bytes >= 16)
            emit(Operation::ZeroReal, 8, zero);
        for (std::int64_t done = 0; done < bytes;) {
            const int step = bytes - done >= 16 ? 16 : bytes - done >= 4 ? 4 : 1;
            if (step == 16)
                emit(Operation::StoreVector, step, start.offset_by(done), zero);
            else
                emit(Operation::Move, step, start.offset_by(done), immediate(0));
            done += step;
        }
        return;
    }
    const Register elements = in_register(operand(value, 1));
    move_into(di, operand(value, 0));
    emit(Operation::MulConstant, 4, cx, elements).extra = size;
    emit(Operation::Move, 4, ax, immediate(0));
    emit(Operation::Fill, 4);
}

void Selector::select_allocate(ValueId value) {
    function_.has_frame_pointer = true;
    const ValueId count = operand(value, 0);
    const int count_size = size_of(type_of(count));
    const int element_size = ir::size_of(source_[value].element);
    const Register bytes = new_register(type_of(count));
    const Register too_many =
        new_register(type_of(count) == Type::I64 && !is_pair(Type::I64) ? Type::I64 : Type::I32);
    move_into(bytes, count);

    // Any count that cannot fit becomes one that lands in the guard, not beyond it.
    emit(Operation::Move, count_size, too_many, immediate(distance_to_guard / element_size));
    emit(Operation::Compare, count_size, is_pair(type_of(count)) ? high(bytes) : bytes,
         immediate(0));
    emit(Operation::TrapIf, 4).condition = Condition::Less;
    if (is_pair(type_of(count)))
        emit(Operation::MoveIf, 4, bytes, too_many).condition = Condition::NotEqual;
    emit(Operation::Compare, count_size, bytes, too_many);
    emit(Operation::MoveIf, count_size, bytes, too_many).condition = Condition::Above;

    const Register rounded = new_register(Type::I32);
    emit(Operation::Lea, 4, rounded, memory(Register(), 15, bytes, element_size));
    emit(Operation::And, 4, rounded, immediate(-16));
    emit(Operation::Sub, 4, sp, rounded);
    emit(Operation::Compare, 4, memory(sp, 0), immediate(0));
    emit(Operation::Lea, 4, register_of(value), memory(Anchor::Allocation));
}

} // namespace polyc::x86
