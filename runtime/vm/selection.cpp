// The specialiser's choice of operation for the instructions that compute, load and store.
#include "runtime/vm/specialiser.hpp"

namespace polyc::vm {
namespace {

/// No frame is as large, and the sum of two such numbers fits an operation's field.
constexpr std::int64_t far = 1 << 29;

bool is_near(std::int64_t cells) {
    return cells > -far && cells < far;
}

Operand constant(Value value) {
    return {Operand::Constant, 0, value};
}

} // namespace

bool Specialiser::specialise_data(const Instruction& instruction) {
    using enum Opcode;
    const std::int64_t operand = instruction.operand.bits;
    const bool is_exact = program_.rules == Rules::Ewvm;
    switch (instruction.opcode) {
    case Pushg:
    case Pushl: return push_variable(instruction);
    case Storeg:
    case Storel: return store_variable(instruction);
    case Add: return arithmetic(is_exact ? Kind::ExactAdd : Kind::Add, Tag::Integer, true);
    case Sub: return arithmetic(is_exact ? Kind::ExactSub : Kind::Sub, Tag::Integer, false);
    case Mul: return arithmetic(is_exact ? Kind::ExactMul : Kind::Mul, Tag::Integer, true);
    case Div: return divide(Kind::Div, false);
    case Mod: return divide(Kind::Mod, is_exact);
    case Ladd: return arithmetic(Kind::LongAdd, Tag::Integer, true);
    case Lsub: return arithmetic(Kind::LongSub, Tag::Integer, false);
    case Lmul: return arithmetic(Kind::LongMul, Tag::Integer, true);
    case Ldiv: return divide(Kind::Div, true);
    case Lmod: return divide(Kind::Mod, true);
    case Fadd: return arithmetic(Kind::RealAdd, Tag::Real, true);
    case Fsub: return arithmetic(Kind::RealSub, Tag::Real, false);
    case Fmul: return arithmetic(Kind::RealMul, Tag::Real, true);
    case Fdiv: return arithmetic(Kind::RealDiv, Tag::Real, false);
    case Itof: return give({.kind = Kind::ToReal, .left = stack_.cell_of(0)}, 1);
    case Wrap: return give({.kind = Kind::Wrap, .left = stack_.cell_of(0), .constant = operand}, 1);
    case Padd: return advance_address(cell_bytes);
    case Advance: return advance_address(operand);
    case Load: return load(Unit::Cell, operand);
    case Loadn: return load(Unit::Cell, std::nullopt);
    case Bloadn: return load(Unit::Byte, std::nullopt);
    case Lloadn: return load(Unit::Long, std::nullopt);
    case Floadn: return load(Unit::Real, std::nullopt);
    case Store: return store(Unit::Cell, operand);
    case Storen: return store(Unit::Cell, std::nullopt);
    case Bstoren: return store(Unit::Byte, std::nullopt);
    case Lstoren: return store(Unit::Long, std::nullopt);
    case Fstoren: return store(Unit::Real, std::nullopt);
    default: return rearrange(instruction);
    }
}

bool Specialiser::rearrange(const Instruction& instruction) {
    using enum Opcode;
    const std::int64_t count = instruction.operand.bits;
    switch (instruction.opcode) {
    case Pushi:
    case Pushf:
    case Pusha: stack_.push(constant(instruction.operand)); return true;
    case Pushgp: stack_.push(constant(Value::address_of(0))); return true;
    case Pushfp:
        stack_.push(fp_ == Context::in_call ? Operand{Operand::FrameAddress, 0}
                                            : constant(Value::address_of(fp_)));
        return true;
    case Pushn: return push_zeros(count);
    case Pop:
        if (count < 0 || count > stack_.depth())
            return leave();
        stack_.pop(static_cast<std::int32_t>(count));
        return true;
    case Dup:
    case Copy:
        if (count != 1 || stack_.depth() == 0)
            return leave();
        stack_.push(stack_.peek(0));
        return true;
    default: return step(info(instruction.opcode).pops, info(instruction.opcode).pushes);
    }
}

bool Specialiser::push_zeros(std::int64_t count) {
    if (count < 0 || !is_near(count + stack_.depth()))
        return leave();
    const auto cells = static_cast<std::int32_t>(count);
    if (cells > 256)
        return step(0, cells);
    stack_.settle();
    stack_.emit({.kind = Kind::Zero, .result = stack_.depth(), .left = cells});
    stack_.begin(stack_.depth() + cells);
    return true;
}

std::optional<std::int32_t> Specialiser::named_cell(const Instruction& instruction,
                                                    std::int32_t depth) {
    const bool is_global =
        instruction.opcode == Opcode::Pushg || instruction.opcode == Opcode::Storeg;
    const std::int64_t cell = instruction.operand.bits - (is_global ? fp_ : 0);
    if (!is_near(cell) || cell >= depth || (fp_ == Context::in_call ? is_global : cell < -fp_))
        return std::nullopt;
    below_ = std::max(below_, static_cast<std::int32_t>(-cell));
    return static_cast<std::int32_t>(cell);
}

bool Specialiser::push_variable(const Instruction& instruction) {
    if (const auto cell = named_cell(instruction, stack_.depth())) {
        stack_.push(stack_.value_of(*cell));
        return true;
    }
    if (instruction.opcode == Opcode::Pushl || instruction.operand.bits < 0)
        return leave();
    return give({.kind = Kind::GetGlobal, .constant = instruction.operand.bits}, 0);
}

bool Specialiser::store_variable(const Instruction& instruction) {
    stack_.settle(1); // What waits may be the old value of the variable.
    if (const auto cell = named_cell(instruction, stack_.depth() - 1))
        stack_.place(*cell, stack_.peek(0));
    else if (instruction.opcode == Opcode::Storel || instruction.operand.bits < 0)
        return leave();
    else
        stack_.emit({.kind = Kind::SetGlobal,
                     .left = stack_.cell_of(0),
                     .constant = instruction.operand.bits});
    stack_.pop(1);
    return true;
}

bool Specialiser::give(Operation operation, int pops) {
    const std::int32_t own_cell = stack_.depth() - pops;
    const Instruction* next = following();
    std::optional<std::int32_t> variable;
    if (next != nullptr && (next->opcode == Opcode::Storel || next->opcode == Opcode::Storeg))
        variable = named_cell(*next, own_cell);
    if (variable) {
        stack_.settle(pops);
        ++pc_;
    }
    operation.result = variable.value_or(own_cell);
    stack_.emit(operation);
    stack_.pop(pops);
    stack_.push({Operand::InCell, own_cell}); // Even if it is stored at once, it needs the room.
    stack_.pop(variable ? 1 : 0);
    return true;
}

bool Specialiser::is_constant(int operand, Tag type) const {
    return stack_.peek(operand).form == Operand::Constant && stack_.peek(operand).value.is(type);
}

Operation Specialiser::with_operands(Kind family, Tag type, int left, int right) {
    Operation operation = {.kind = family, .left = stack_.cell_of(left)};
    if (is_constant(right, type)) {
        operation.kind = family + 1;
        operation.constant = stack_.peek(right).value.bits;
    } else {
        operation.right = stack_.cell_of(right);
    }
    return operation;
}

bool Specialiser::arithmetic(Kind kind, Tag type, bool commutes) {
    const bool swaps = commutes && is_constant(1, type);
    return give(with_operands(kind, type, swaps ? 0 : 1, swaps ? 1 : 0), 2);
}

bool Specialiser::divide(Kind kind, bool is_long) {
    Operation operation = {.kind = kind, .left = stack_.cell_of(1), .extra = is_long ? 1 : 0};
    const std::int64_t divisor = stack_.peek(0).value.bits;
    if (is_constant(0, Tag::Integer) && divisor >= 2 && divisor <= INT32_MAX) {
        operation.kind = kind + 1;
        operation.right = static_cast<std::int32_t>(divisor);
        operation.constant = static_cast<std::int64_t>((std::uint64_t{1} << 63) / divisor + 1);
    } else {
        operation.right = stack_.cell_of(0);
    }
    return give(operation, 2);
}

bool Specialiser::advance_address(std::int64_t size) {
    Operand base = stack_.peek(1);
    const std::int64_t count = stack_.peek(0).value.bits;
    if (is_constant(0, Tag::Integer) && is_constant(1, Tag::Address)) {
        base.value.bits = advance(base.value.bits, count, size);
    } else if (is_constant(0, Tag::Integer) && base.form == Operand::FrameAddress &&
               size == cell_bytes && is_near(count) && is_near(base.cell + count)) {
        base.cell += static_cast<std::int32_t>(count);
    } else {
        Operation operation = with_operands(Kind::Advance, Tag::Integer, 1, 0);
        operation.extra = static_cast<std::int32_t>(size);
        return give(operation, 2);
    }
    stack_.pop(2);
    stack_.push(base);
    return true;
}

/// The address is operand `base`. Without an `offset`, the index is the operand above it.
Operation Specialiser::address(Kind family, Unit unit, int base,
                               std::optional<std::int64_t> offset) {
    Operation operation = {.constant = -first_address};
    Mode mode = Mode::Indexed;
    if (!offset && is_constant(base - 1, Tag::Integer))
        offset = stack_.peek(base - 1).value.bits;
    if (offset) {
        mode = Mode::Pointer;
        operation.constant = advance(operation.constant, *offset, size_of(unit));
    } else if (is_constant(base, Tag::Address)) {
        mode = Mode::Fixed;
        operation.constant = advance(operation.constant, stack_.peek(base).value.bits, 1);
    } else if (stack_.peek(base).form == Operand::FrameAddress) {
        mode = Mode::Framed;
        operation.constant = stack_.peek(base).cell * cell_bytes;
    }
    if (mode == Mode::Pointer || mode == Mode::Indexed)
        operation.left = stack_.cell_of(base);
    if (mode != Mode::Pointer)
        operation.right = stack_.cell_of(base - 1);
    operation.kind = family + (4 * static_cast<int>(unit) + static_cast<int>(mode));
    operation.extra = std::min(stack_.settled(), stack_.depth() - 1 - base);
    return operation;
}

bool Specialiser::load(Unit unit, std::optional<std::int64_t> offset) {
    const int pops = offset ? 1 : 2;
    return give(address(Kind::Load, unit, pops - 1, offset), pops);
}

bool Specialiser::store(Unit unit, std::optional<std::int64_t> offset) {
    const int pops = offset ? 2 : 3;
    stack_.settle(pops);
    const std::int64_t number = stack_.peek(0).value.bits;
    const bool fills = unit != Unit::Real && is_constant(0, Tag::Integer) && is_near(number);
    Operation operation = address(fills ? Kind::Fill : Kind::Store, unit, pops - 1, offset);
    operation.result = fills ? static_cast<std::int32_t>(number) : stack_.cell_of(0);
    stack_.emit(operation);
    stack_.pop(pops);
    return true;
}

} // namespace polyc::vm
