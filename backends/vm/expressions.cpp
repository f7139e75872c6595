// The code of each tree: operands first, and then the instruction that takes them.
#include "backends/vm/emitter.hpp"

#include "ir/access.hpp"

#include <algorithm>

namespace polyc::stack {

using namespace ir;

namespace {

/// An operation on 32-bit integers, on 64-bit ones and on reals. One without a 32-bit form is done
/// in 64 bits and then wrapped.
struct Mnemonics {
    Opcode opcode;
    std::string_view word = {};
    std::string_view wide = {};
    std::string_view real = {};
};

constexpr Mnemonics operations[] = {
    {Opcode::Add, "add", "ladd", "fadd"}, {Opcode::Sub, "sub", "lsub", "fsub"},
    {Opcode::Mul, "mul", "lmul", "fmul"}, {Opcode::Div, "div", "ldiv", "fdiv"},
    {Opcode::Rem, "mod", "lmod"},         {Opcode::MulHigh, "", "lmulhigh"},
    {Opcode::And, "land", "land"},        {Opcode::Or, "lor", "lor"},
    {Opcode::Xor, "lxor", "lxor"},        {Opcode::Shl, "", "lshl"},
    {Opcode::Sar, "lsar", "lsar"},        {Opcode::Shr, "", "lshr"},
    {Opcode::Lt, "inf", "inf", "finf"},   {Opcode::Le, "infeq", "infeq", "finfeq"},
    {Opcode::Gt, "sup", "sup", "fsup"},   {Opcode::Ge, "supeq", "supeq", "fsupeq"},
};

std::string_view mnemonic_for(Opcode opcode, Type type) {
    const Mnemonics& row = *std::ranges::find(operations, opcode, &Mnemonics::opcode);
    return type == Type::F64                       ? row.real
           : type == Type::I64 || row.word.empty() ? row.wide
                                                   : row.word;
}

/// The routines that are one instruction.
constexpr std::pair<Routine, std::string_view> routines[] = {
    {Routine::PrintI32, "writei"},
    {Routine::PrintI64, "writei"},
    {Routine::PrintScientific, "writesci"},
    {Routine::PrintFixed, "writef"},
    {Routine::PrintByte, "writechr"},
    {Routine::PrintText, "writes"},
    {Routine::ReadI32OrLeast, "readleast"},
    {Routine::ReadI64, "readlong"},
    {Routine::ReadF64, "readreal"},
    {Routine::ReadF64OrZero, "readrealzero"},
    {Routine::ReadBool, "readbool"},
    {Routine::ReadWord, "readword"},
    {Routine::ReadByte, "readbyte"},
    {Routine::ReadLine, "readline"},
    {Routine::CopyText, "textcopy"},
    {Routine::EqualText, "textequal"},
    {Routine::TextLength, "textlength"},
    {Routine::ParseI32, "atoi"},
    {Routine::ParseF64, "atof"},
    {Routine::ArgumentCount, "argc"},
    {Routine::Argument, "argv"},
    {Routine::Environment, "envp"},
    {Routine::Exit, "exit"},
    {Routine::Malloc, "malloc"},
    {Routine::Free, "mfree"},
    {Routine::SysRead, "sysread"},
    {Routine::SysWrite, "syswrite"},
    {Routine::SysOpen, "sysopen"},
    {Routine::SysClose, "sysclose"},
    {Routine::SysExit, "exit"},
};
// The others are a line end, a space and `read_i32`.
static_assert(std::size(routines) + 3 == routine_table.size());

} // namespace

bool Emitter::is_zero(ValueId value) const {
    const Instruction& constant = function_[forest_.source(value)];
    return constant.is(Opcode::Constant) && constant.type != Type::F64 && constant.immediate == 0;
}

void Emitter::push(ValueId value) {
    value = forest_.source(value);
    const Instruction& instruction = function_[value];
    if (forest_.role(value) == Role::Held) {
        access("push", value);
    } else if (forest_.role(value) == Role::Inner) {
        const Position user = out_.position();
        compute(value);
        out_.at(user);
    } else if (const Place place = forest_.place(value); place.object) {
        push_address(place);
    } else if (instruction.is(Opcode::Global)) {
        layout_.push_address(instruction.global());
    } else if (instruction.is(Opcode::Function)) {
        out_.emit("pusha", layout_.label_of(instruction.function()));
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
    out_.at(instruction.position);
    switch (info(instruction.opcode).shape) {
    case Shape::Comparison: return compare(instruction, false, true);
    case Shape::Negation: return negate(instruction);
    case Shape::Conversion: return convert(instruction);
    case Shape::Selection: return select(instruction);
    case Shape::Offset: push_operands(instruction); return advance(instruction.element);
    case Shape::Distance:
        push_operands(instruction);
        return out_.emit("distance", size_of(instruction.element));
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
        out_.at(instruction.position);
        return compare(instruction, negates, as_boolean);
    }
    push(condition);
    for (int nots = negates ? 1 : as_boolean ? 2 : 0; nots > 0; --nots)
        out_.emit("not");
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
    out_.emit(is_equality ? "equal" : mnemonic_for(opcode, type));
    if (negates || opcode == Opcode::Ne)
        out_.emit("not");
}

void Emitter::arithmetic(const Instruction& instruction) {
    const Opcode opcode = instruction.opcode;
    const bool is_word = instruction.type == Type::I32;
    push(instruction.operands[0]);
    // These two work on the upper half of the 64 bits.
    if (is_word && (opcode == Opcode::MulHigh || opcode == Opcode::Shr)) {
        out_.emit("pushi", 32);
        out_.emit("lshl");
    }
    push(instruction.operands[1]);
    if (is_word && opcode == Opcode::Shr) {
        out_.emit("pushi", 32);
        out_.emit("add");
    }
    out_.emit(mnemonic_for(opcode, instruction.type));
    if (is_word && (opcode == Opcode::Shl || opcode == Opcode::Shr))
        out_.emit("wrap", 32);
}

/// Subtracting a real from zero would lose the sign of a zero.
void Emitter::negate(const Instruction& instruction) {
    push(instruction.operands[0]);
    layout_.push_constant(instruction.type,
                          instruction.type == Type::F64 ? std::bit_cast<std::int64_t>(-1.0) : -1);
    out_.emit(mnemonic_for(Opcode::Mul, instruction.type));
}

void Emitter::convert(const Instruction& instruction) {
    push(instruction.operands[0]);
    if (instruction.type == Type::F64)
        return out_.emit("itof");
    out_.emit(function_[instruction.operands[0]].type == Type::F64 ? "saturate" : "wrap",
              8 * size_of(instruction.type));
}

void Emitter::advance(Type element) {
    if (size_of(element) == 4)
        out_.emit("padd");
    else
        out_.emit("advance", size_of(element));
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
        out_.emit("pushi", 0);
    if (stores)
        push(instruction.operands[1]);

    if (is_named)
        return access(stores ? "store" : "push", place);
    wrote_through_address_ |= stores;
    const std::string verb = stores ? "store" : "load";
    if (size_of(type) != 4)
        out_.emit((type == Type::I8 ? 'b' : type == Type::I64 ? 'l' : 'f') + verb + 'n');
    else
        out_.emit(is_indexed ? verb + 'n' : verb, is_indexed ? "" : "0");
}

void Emitter::call(const Instruction& instruction, bool keeps_result) {
    const bool has_result = instruction.type != Type::Void;
    if (has_result)
        out_.emit("pushi", 0);
    for (std::size_t at = 1; at < instruction.operands.size(); ++at)
        push(instruction.operands[at]);
    push(instruction.operands[0]);
    out_.emit("call");
    wrote_through_address_ = true;
    const std::int64_t arguments = std::ssize(instruction.operands) - 1;
    if (const std::int64_t spent = arguments + (has_result && !keeps_result ? 1 : 0); spent > 0)
        out_.emit("pop", spent);
}

void Emitter::call_routine(const Instruction& instruction) {
    const Routine routine = instruction.routine();
    if (routine == Routine::PrintNewline || routine == Routine::PrintSpace)
        return out_.print(routine == Routine::PrintNewline ? "\n" : " ");
    if (routine == Routine::ReadI32 ||
        (routine == Routine::ReadI32OrLeast && survey_.reads_least_at_end)) {
        out_.emit("read");
        return out_.emit("atoi");
    }
    if ((routine == Routine::Exit || routine == Routine::SysExit) &&
        is_zero(instruction.operands[0]))
        return out_.emit("stop");
    if (routine == Routine::PrintText && function_[instruction.operands[0]].is(Opcode::Global)) {
        if (const auto& text = module_[function_[instruction.operands[0]].global()].text)
            return out_.print(*text);
    }
    push_operands(instruction);
    wrote_through_address_ |= info(routine).touches >= Touches::WritesArguments;
    if (routine == Routine::PrintText && survey_.text_form == TextForm::Procedure)
        return out_.emit("call");
    out_.emit(
        std::ranges::find(routines, routine, [](const auto& row) { return row.first; })->second);
}

} // namespace polyc::stack
