// Code for the corners where the plain instructions would not do the same on the real VMs: EWVM's
// integers do not wrap, and neither VM lets `padd` move a null pointer.
#include "backends/vm/emitter.hpp"
#include "ir/evaluate.hpp"

namespace polyc::stack {

using namespace ir;

namespace {

/// No stack has this cell, or any near it.
constexpr std::int64_t null_stand_in_cell = -(1 << 28);

bool is_word_arithmetic(const Instruction& instruction) {
    return instruction.type == Type::I32 && instruction.opcode >= Opcode::Add &&
           instruction.opcode <= Opcode::Neg;
}

/// What the instruction gives for these operands, when it is done in the width of `type`.
std::optional<std::int64_t> evaluate(const Instruction& instruction, Type type, std::int64_t first,
                                     std::int64_t last) {
    return instruction.is(Opcode::Neg) ? evaluate_negation(type, first)
                                       : evaluate_binary(instruction.opcode, type, first, last);
}

} // namespace

/// The result of a tree of 32-bit arithmetic on constants, unless it is a run-time error.
std::optional<std::int64_t> Emitter::constant_of(ValueId value) const {
    value = forest_.source(value);
    const Instruction& instruction = function_[value];
    if (forest_.role(value) != Role::Inner || !is_word_arithmetic(instruction))
        return function_.integer_constant(value);
    const auto last = constant_of(instruction.operands.back());
    const auto first =
        last && !instruction.is(Opcode::Neg) ? constant_of(instruction.operands[0]) : last;
    return first && last ? evaluate(instruction, Type::I32, *first, *last) : std::nullopt;
}

/// Pushes the wrapped result of arithmetic on constants that overflows, and says whether it did.
/// The least integer is written so: as the negation of a literal that has itself wrapped.
bool Emitter::fold_overflow(const Instruction& instruction) {
    if (!is_word_arithmetic(instruction))
        return false;
    const auto last = constant_of(instruction.operands.back());
    const auto first = last ? constant_of(instruction.operands[0]) : std::nullopt;
    if (!first || !last)
        return false;
    const auto wrapped = evaluate(instruction, Type::I32, *first, *last);
    if (!wrapped || wrapped == evaluate(instruction, Type::I64, *first, *last))
        return false;
    out_.emit(vm::Opcode::Pushi, *wrapped);
    return true;
}

/// The least integer is its own negation. `div` is the one instruction whose result EWVM wraps.
void Emitter::wrap_negation() {
    out_.emit(vm::Opcode::Pushi, 1, "wraps to 32 bits");
    out_.emit(vm::Opcode::Div);
}

bool Emitter::may_be_null(ValueId pointer) const {
    const Instruction& instruction = function_[pointer];
    return survey_.has_null_pointers && !forest_.place(pointer).object &&
           !instruction.is(Opcode::Allocate);
}

/// An address that no stack has stands in for null while it is moved. A pointer that comes back to
/// that address is null again.
void Emitter::offset_nullable(const Instruction& element) {
    const Label is_address = out_.new_label();
    const Label done = out_.new_label();
    push(element.operands[0]);
    out_.emit(vm::Opcode::Dup, 1);
    out_.emit(vm::Opcode::Pushi, 0);
    out_.emit(vm::Opcode::Equal);
    out_.emit(vm::Opcode::Jz, is_address);
    out_.emit(vm::Opcode::Pop, 1);
    push_null_stand_in();
    out_.define(is_address);

    push(element.operands[1]);
    out_.emit(vm::Opcode::Padd);

    out_.emit(vm::Opcode::Dup, 1);
    push_null_stand_in();
    out_.emit(vm::Opcode::Equal);
    out_.emit(vm::Opcode::Jz, done);
    out_.emit(vm::Opcode::Pop, 1);
    out_.emit(vm::Opcode::Pushi, 0);
    out_.define(done);
}

void Emitter::push_null_stand_in() {
    layout_.push_address(vm::Opcode::Pushgp, null_stand_in_cell, "stands in for null");
}

} // namespace polyc::stack
