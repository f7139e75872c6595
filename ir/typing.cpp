#include "ir/typing.hpp"

#include "ir/signature.hpp"
#include "support/wording.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace polyc::ir {
namespace {

/// A set of types, a bit for each.
using Types = unsigned;

constexpr Types only(Type type) {
    return 1U << static_cast<unsigned>(type);
}

constexpr Types nothing = only(Type::Void);
constexpr Types word = only(Type::I32);
constexpr Types pointer = only(Type::Ptr);
constexpr Types integer = word | only(Type::I64);
constexpr Types arithmetic = integer | only(Type::F64);
constexpr Types number = arithmetic | only(Type::I8);
constexpr Types any = number | pointer;

std::string describe(Types types) {
    std::string text;
    for (std::size_t at = 0; at < type_names.size(); ++at) {
        if ((types >> at & 1) != 0) {
            text += text.empty() ? "" : types >> at == 1 ? " or " : ", ";
            text += type_names[at];
        }
    }
    return text;
}

struct Rule {
    Types result;
    std::array<Types, 3> operands = {}; ///< Those after the last are empty.
};

/// For the shapes that have a fixed number of operands.
Rule rule_of(const Function& function, const Instruction& instruction) {
    const Types own = only(instruction.type);
    const Types first =
        instruction.operands.empty() ? any : only(function[instruction.operands[0]].type);
    switch (info(instruction.opcode).shape) {
    case Shape::Arithmetic: return {arithmetic, {own, own}};
    case Shape::Integer: return {integer, {own, own}};
    case Shape::Negation: return {arithmetic, {own}};
    case Shape::Comparison: return {word, {any, first}};
    case Shape::Conversion: return {number, {number & ~own}};
    case Shape::Selection: return {any, {word, own, own}};
    case Shape::Offset: return {pointer, {pointer, integer}};
    case Shape::Distance: return {word, {pointer, pointer}};
    case Shape::Load: return {any, {pointer}};
    case Shape::Store: return {nothing, {pointer, any}};
    case Shape::Fill: return {nothing, {pointer, integer}};
    case Shape::Allocation: return {pointer, {integer}};
    case Shape::Branch: return {nothing, {word}};
    case Shape::Return: return {nothing, {only(function.result) & any}};
    default: return {nothing};
    }
}

std::string operand_fault(const Function& function, const Instruction& instruction,
                          std::size_t index, Types allowed) {
    const Type type = function[instruction.operands[index]].type;
    if ((allowed & only(type)) != 0)
        return {};
    return fmt::format("operand {} of '{}' must be {}, not {}", index + 1,
                       info(instruction.opcode).name, describe(allowed), name_of(type));
}

std::string fixed_fault(const Function& function, const Instruction& instruction) {
    const std::string_view name = info(instruction.opcode).name;
    const Rule rule = rule_of(function, instruction);
    if ((rule.result & only(instruction.type)) == 0) {
        return fmt::format("'{}' gives {}, not {}", name, describe(rule.result),
                           name_of(instruction.type));
    }
    const std::size_t count = rule.operands.size() - std::ranges::count(rule.operands, 0U);
    if (instruction.operands.size() != count) {
        return fmt::format("'{}' needs {}, not {}", name, counted(count, "operand"),
                           instruction.operands.size());
    }
    std::string fault;
    for (std::size_t at = 0; at < count && fault.empty(); ++at)
        fault = operand_fault(function, instruction, at, rule.operands[at]);
    return fault;
}

std::string shift_fault(const Function& function, const Instruction& shift) {
    const int width = 8 * size_of(shift.type);
    const std::int64_t count = function.integer_constant(shift.operands[1]).value_or(-1);
    if (count >= 0 && count < width)
        return {};
    return fmt::format("a shift must be by a constant from 0 to {}", width - 1);
}

std::string phi_fault(const Function& function, const Instruction& phi) {
    const std::size_t edges = function[phi.block].predecessors.size();
    if (edges == 0 || phi.operands.size() != edges)
        return fmt::format("a phi has {} operands for {} edges", phi.operands.size(), edges);
    std::string fault;
    for (std::size_t at = 0; at < edges && fault.empty(); ++at)
        fault = operand_fault(function, phi, at, only(phi.type));
    return fault;
}

std::string routine_fault(const Function& function, const Instruction& call) {
    if (static_cast<std::uint32_t>(call.immediate) >= routine_table.size())
        return "there is no such routine";
    return mismatch(info(call.routine()).name, signature_of(call.routine()),
                    signature_of(function, call));
}

/// A pass may find that a pointer is to a function of another signature, on a path that never
/// runs. So a call need not suit the function that it names.
std::string call_fault(const Function& function, const Instruction& call) {
    return call.operands.empty() ? "'call' needs something to call"
                                 : operand_fault(function, call, 0, pointer);
}

} // namespace

std::string type_fault(const Function& function, const Instruction& instruction) {
    if (has(instruction.opcode, HasElement) && instruction.element == Type::Void)
        return fmt::format("the elements of '{}' cannot be void", info(instruction.opcode).name);
    switch (instruction.opcode) {
    case Opcode::Phi: return phi_fault(function, instruction);
    case Opcode::Call: return call_fault(function, instruction);
    case Opcode::Runtime: return routine_fault(function, instruction);
    case Opcode::Shl:
    case Opcode::Sar:
    case Opcode::Shr: {
        const std::string fault = fixed_fault(function, instruction);
        return fault.empty() ? shift_fault(function, instruction) : fault;
    }
    default: return fixed_fault(function, instruction);
    }
}

} // namespace polyc::ir
