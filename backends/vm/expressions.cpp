// The code of each tree: operands first, and then the instruction that takes them.
#include "backends/vm/emitter.hpp"

#include "ir/access.hpp"

#include <algorithm>

namespace polyc::stack {

using namespace ir;

namespace {

/// The VM's instruction for an IR operation on each type. `Nop` stands for none.
struct Selection {
    Opcode opcode;
    vm::Opcode word; ///< For 32 bits. If there is none, the work is done in 64 bits.
    vm::Opcode wide; ///< For 64 bits.
    vm::Opcode real = vm::Opcode::Nop;
};

constexpr Selection selections[] = {
    {Opcode::Add, vm::Opcode::Add, vm::Opcode::Ladd, vm::Opcode::Fadd},
    {Opcode::Sub, vm::Opcode::Sub, vm::Opcode::Lsub, vm::Opcode::Fsub},
    {Opcode::Mul, vm::Opcode::Mul, vm::Opcode::Lmul, vm::Opcode::Fmul},
    {Opcode::Div, vm::Opcode::Div, vm::Opcode::Ldiv, vm::Opcode::Fdiv},
    {Opcode::Rem, vm::Opcode::Mod, vm::Opcode::Lmod},
    {Opcode::MulHigh, vm::Opcode::Nop, vm::Opcode::Lmulhigh},
    {Opcode::And, vm::Opcode::Land, vm::Opcode::Land},
    {Opcode::Or, vm::Opcode::Lor, vm::Opcode::Lor},
    {Opcode::Xor, vm::Opcode::Lxor, vm::Opcode::Lxor},
    {Opcode::Shl, vm::Opcode::Nop, vm::Opcode::Lshl},
    {Opcode::Sar, vm::Opcode::Lsar, vm::Opcode::Lsar},
    {Opcode::Shr, vm::Opcode::Nop, vm::Opcode::Lshr},
    {Opcode::Lt, vm::Opcode::Inf, vm::Opcode::Inf, vm::Opcode::Finf},
    {Opcode::Le, vm::Opcode::Infeq, vm::Opcode::Infeq, vm::Opcode::Finfeq},
    {Opcode::Gt, vm::Opcode::Sup, vm::Opcode::Sup, vm::Opcode::Fsup},
    {Opcode::Ge, vm::Opcode::Supeq, vm::Opcode::Supeq, vm::Opcode::Fsupeq},
};

vm::Opcode instruction_for(Opcode opcode, Type type) {
    const Selection& row = *std::ranges::find(selections, opcode, &Selection::opcode);
    if (type == Type::F64)
        return row.real;
    return type == Type::I64 || row.word == vm::Opcode::Nop ? row.wide : row.word;
}

/// The instruction that loads or stores element n of an array of this type.
vm::Opcode indexed_access(Type element, bool stores) {
    switch (element) {
    case Type::I8: return stores ? vm::Opcode::Bstoren : vm::Opcode::Bloadn;
    case Type::I64: return stores ? vm::Opcode::Lstoren : vm::Opcode::Lloadn;
    case Type::F64: return stores ? vm::Opcode::Fstoren : vm::Opcode::Floadn;
    default: return stores ? vm::Opcode::Storen : vm::Opcode::Loadn;
    }
}

/// The routines that are one instruction.
constexpr std::pair<Routine, vm::Opcode> routines[] = {
    {Routine::PrintI32, vm::Opcode::Writei},
    {Routine::PrintI64, vm::Opcode::Writei},
    {Routine::PrintScientific, vm::Opcode::Writesci},
    {Routine::PrintFixed, vm::Opcode::Writef},
    {Routine::PrintByte, vm::Opcode::Writechr},
    {Routine::PrintText, vm::Opcode::Writes},
    {Routine::ReadI32OrLeast, vm::Opcode::Readleast},
    {Routine::ReadI64, vm::Opcode::Readlong},
    {Routine::ReadF64, vm::Opcode::Readreal},
    {Routine::ReadF64OrZero, vm::Opcode::Readrealzero},
    {Routine::ReadBool, vm::Opcode::Readbool},
    {Routine::ReadWord, vm::Opcode::Readword},
    {Routine::ReadByte, vm::Opcode::Readbyte},
    {Routine::ReadLine, vm::Opcode::Readline},
    {Routine::CopyText, vm::Opcode::Textcopy},
    {Routine::EqualText, vm::Opcode::Textequal},
    {Routine::TextLength, vm::Opcode::Textlength},
    {Routine::ParseI32, vm::Opcode::Atoi},
    {Routine::ParseF64, vm::Opcode::Atof},
    {Routine::ArgumentCount, vm::Opcode::Argc},
    {Routine::Argument, vm::Opcode::Argv},
    {Routine::Environment, vm::Opcode::Envp},
    {Routine::Exit, vm::Opcode::Exit},
    {Routine::Malloc, vm::Opcode::Malloc},
    {Routine::Free, vm::Opcode::Mfree},
    {Routine::SysRead, vm::Opcode::Sysread},
    {Routine::SysWrite, vm::Opcode::Syswrite},
    {Routine::SysOpen, vm::Opcode::Sysopen},
    {Routine::SysClose, vm::Opcode::Sysclose},
    {Routine::SysExit, vm::Opcode::Exit},
    {Routine::CopyCharacters, vm::Opcode::Charcopy},
    {Routine::ReadCharacters, vm::Opcode::Readchars},
    {Routine::CountCharacters, vm::Opcode::Charcount},
};
// The others are a line end, a space, `read_i32` and the two that format numbers.
static_assert(std::size(routines) + 5 == routine_table.size());

} // namespace

bool Emitter::is_zero(ValueId value) const {
    const Instruction& constant = function_[forest_.source(value)];
    return constant.is(Opcode::Constant) && constant.type != Type::F64 && constant.immediate == 0;
}

void Emitter::push(ValueId value) {
    value = forest_.source(value);
    const Instruction& instruction = function_[value];
    if (forest_.role(value) == Role::Held) {
        access(Verb::Push, value);
    } else if (forest_.role(value) == Role::Inner) {
        const Writer::Origin user = out_.origin();
        compute(value);
        out_.at(user);
    } else if (const Place place = forest_.place(value); place.object) {
        push_address(place);
    } else if (instruction.is(Opcode::Global)) {
        layout_.push_address(instruction.global());
    } else if (instruction.is(Opcode::Function)) {
        out_.emit(vm::Opcode::Pusha, layout_.label_of(instruction.function()));
    } else {
        layout_.push_constant(instruction.type, instruction.immediate);
    }
}

void Emitter::push_operands(const Instruction& instruction) {
    for (const ValueId operand : instruction.operands)
        push(operand);
}

void Emitter::compute(ValueId value) {
    const Instruction& instruction = function_[value];
    out_.at(instruction);
    if (survey_.is_portable() && fold_overflow(instruction))
        return;
    switch (info(instruction.opcode).shape) {
    case Shape::Comparison: return compare(instruction, false, true);
    case Shape::Negation: return negate(instruction);
    case Shape::Conversion: return convert(instruction);
    case Shape::Selection: return select(instruction);
    case Shape::Offset:
        if (options_.portable && may_be_null(instruction.operands[0]))
            return offset_nullable(instruction);
        push_operands(instruction);
        return advance(instruction.element);
    case Shape::Distance:
        push_operands(instruction);
        return out_.emit(vm::Opcode::Distance, size_of(instruction.element));
    case Shape::Load:
    case Shape::Store: return transfer(instruction);
    case Shape::Fill: return clear(instruction);
    case Shape::Call: return call(instruction, true);
    case Shape::Routine: return call_routine(instruction);
    default: return arithmetic(instruction);
    }
}

void Emitter::push_condition(ValueId condition, bool negates, bool as_boolean) {
    condition = forest_.source(condition);
    const Instruction& instruction = function_[condition];
    if (forest_.role(condition) == Role::Inner && is_comparison(instruction.opcode)) {
        out_.at(instruction);
        return compare(instruction, negates, as_boolean);
    }
    push(condition);
    for (int nots = negates ? 1 : as_boolean ? 2 : 0; nots > 0; --nots)
        out_.emit(vm::Opcode::Not);
}

void Emitter::compare(const Instruction& instruction, bool negates, bool as_boolean) {
    const Type type = function_[instruction.operands[0]].type;
    Opcode opcode = instruction.opcode;
    const bool is_equality = opcode == Opcode::Eq || opcode == Opcode::Ne;
    if (negates && (is_equality || type != Type::F64)) {
        opcode = negated(opcode);
        negates = false;
    }
    if (is_equality && is_integer(type) && is_zero(instruction.operands[1]))
        return push_condition(instruction.operands[0], opcode == Opcode::Eq, as_boolean);
    push_operands(instruction);
    out_.emit(is_equality ? vm::Opcode::Equal : instruction_for(opcode, type));
    if (negates || opcode == Opcode::Ne)
        out_.emit(vm::Opcode::Not);
}

void Emitter::arithmetic(const Instruction& instruction) {
    const Opcode opcode = instruction.opcode;
    const bool is_word = instruction.type == Type::I32;
    push(instruction.operands[0]);
    // These two work on the upper half of the 64 bits.
    if (is_word && (opcode == Opcode::MulHigh || opcode == Opcode::Shr)) {
        out_.emit(vm::Opcode::Pushi, 32);
        out_.emit(vm::Opcode::Lshl);
    }
    push(instruction.operands[1]);
    if (is_word && opcode == Opcode::Shr) {
        out_.emit(vm::Opcode::Pushi, 32);
        out_.emit(vm::Opcode::Add);
    }
    out_.emit(instruction_for(opcode, instruction.type));
    if (is_word && (opcode == Opcode::Shl || opcode == Opcode::Shr))
        out_.emit(vm::Opcode::Wrap, 32);
    if (options_.portable && opcode == Opcode::Sub && is_zero(instruction.operands[0]))
        wrap_negation();
}

/// Subtracting a real from zero would lose the sign of a zero.
void Emitter::negate(const Instruction& instruction) {
    push(instruction.operands[0]);
    layout_.push_constant(instruction.type,
                          instruction.type == Type::F64 ? std::bit_cast<std::int64_t>(-1.0) : -1);
    out_.emit(instruction_for(Opcode::Mul, instruction.type));
    if (options_.portable && !constant_of(instruction.operands[0]))
        wrap_negation();
}

void Emitter::convert(const Instruction& instruction) {
    push(instruction.operands[0]);
    if (instruction.type == Type::F64)
        return out_.emit(vm::Opcode::Itof);
    out_.emit(function_[instruction.operands[0]].type == Type::F64 ? vm::Opcode::Saturate
                                                                   : vm::Opcode::Wrap,
              8 * size_of(instruction.type));
}

void Emitter::advance(Type element) {
    if (size_of(element) == 4)
        out_.emit(vm::Opcode::Padd);
    else
        out_.emit(vm::Opcode::Advance, size_of(element));
}

/// A load or a store.
void Emitter::transfer(const Instruction& instruction) {
    const bool stores = instruction.is(Opcode::Store);
    const Type type = accessed_type(function_, instruction);
    const ValueId address = instruction.operands[0];
    const Place place = forest_.place(address);
    if (stores && is_zero(instruction.operands[1]) && is_still_zero(place))
        return;
    const bool is_named = place.object && (size_of(type) == 4 || use_of(place) == Use::Variable);

    // EWVM's `storen` refuses an address.
    const Instruction& element = function_[address];
    const bool is_indexed = forest_.role(address) == Role::Inner && element.is(Opcode::Element) &&
                            size_of(element.element) == size_of(type) &&
                            !(stores && type == Type::Ptr && survey_.is_portable());
    if (is_indexed)
        push_operands(element);
    else if (!is_named)
        push(address);
    if (!is_indexed && !is_named && size_of(type) != 4)
        out_.emit(vm::Opcode::Pushi, 0);
    if (stores)
        push(instruction.operands[1]);

    if (is_named)
        return access(stores ? Verb::Store : Verb::Push, place);
    wrote_through_address_ |= stores;
    if (is_indexed || size_of(type) != 4)
        out_.emit(indexed_access(type, stores));
    else
        out_.emit(stores ? vm::Opcode::Store : vm::Opcode::Load, 0);
}

void Emitter::call(const Instruction& instruction, bool keeps_result) {
    const bool has_result = instruction.type != Type::Void;
    if (has_result)
        out_.emit(vm::Opcode::Pushi, 0);
    for (std::size_t at = 1; at < instruction.operands.size(); ++at)
        push(instruction.operands[at]);
    push(instruction.operands[0]);
    out_.emit(vm::Opcode::Call);
    wrote_through_address_ = true;
    const std::int64_t arguments = std::ssize(instruction.operands) - 1;
    if (const std::int64_t spent = arguments + (has_result && !keeps_result ? 1 : 0); spent > 0)
        out_.emit(vm::Opcode::Pop, spent);
}

void Emitter::call_routine(const Instruction& instruction) {
    const Routine routine = instruction.routine();
    if (routine == Routine::PrintNewline || routine == Routine::PrintSpace)
        return out_.print(routine == Routine::PrintNewline ? "\n" : " ");
    if (routine == Routine::ReadI32 ||
        (routine == Routine::ReadI32OrLeast && survey_.reads_least_at_end)) {
        out_.emit(vm::Opcode::Read);
        return out_.emit(vm::Opcode::Atoi);
    }
    if ((routine == Routine::Exit || routine == Routine::SysExit) &&
        is_zero(instruction.operands[0]))
        return out_.emit(vm::Opcode::Stop);
    if (routine == Routine::PrintText && function_[instruction.operands[0]].is(Opcode::Global)) {
        if (const auto& text = module_[function_[instruction.operands[0]].global()].text)
            return out_.print(*text);
    }
    if (routine == Routine::FormatI32 || routine == Routine::FormatF64)
        return format_number(instruction);
    push_operands(instruction);
    wrote_through_address_ |= info(routine).touches >= Touches::WritesArguments;
    if (routine == Routine::PrintText && survey_.text_form == TextForm::Procedure)
        return out_.emit(vm::Opcode::Call);
    out_.emit(
        std::ranges::find(routines, routine, [](const auto& row) { return row.first; })->second);
}

/// The VM makes a string of the number, which is then copied into the buffer.
void Emitter::format_number(const Instruction& instruction) {
    push(instruction.operands[0]);
    out_.emit(vm::Opcode::Pushi, max_numeral_bytes - 1);
    for (std::size_t at = 1; at < instruction.operands.size(); ++at)
        push(instruction.operands[at]);
    out_.emit(instruction.routine() == Routine::FormatI32 ? vm::Opcode::Stri : vm::Opcode::Strsci);
    out_.emit(vm::Opcode::Textcopy);
    wrote_through_address_ = true;
}

} // namespace polyc::stack
