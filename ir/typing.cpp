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

constexpr Types byte_vector =
    only(Type::I8x4) | only(Type::I8x8) | only(Type::I8x16) | only(Type::I8x32);
constexpr Types word_vector = only(Type::I32x2) | only(Type::I32x4) | only(Type::I32x8);
constexpr Types long_vector = only(Type::I64x2) | only(Type::I64x4);
constexpr Types real_vector = only(Type::F64x2) | only(Type::F64x4);
constexpr Types integer_vector = byte_vector | word_vector | long_vector;
constexpr Types vector = integer_vector | real_vector;

template <class Test>
Types vectors_where(Test test) {
    Types found = 0;
    for (std::size_t at = 0; at < type_names.size(); ++at) {
        if (const auto type = static_cast<Type>(at); is_vector(type) && test(type))
            found |= only(type);
    }
    return found;
}

std::string describe(Types types) {
    if (types == vector)
        return "a vector";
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

/// For an instruction that gives a vector, or that is only for vectors.
Rule vector_rule_of(const Function& function, const Instruction& instruction) {
    const Type type = instruction.type;
    const Type last =
        instruction.operands.empty() ? type : function[instruction.operands.back()].type;
    const Types own = only(type);
    const auto is_as_long = [&](Type other) { return lane_count(other) == lane_count(type); };
    const auto has_same_lane = [&](Type other) { return lane_of(other) == lane_of(type); };
    if (is_comparison(instruction.opcode))
        return {is_vector(last) ? only(mask_of(last)) : word, {vector, only(last)}};
    switch (instruction.opcode) {
        using enum Opcode;
    case Add:
    case Sub:
    case Mul:
    case Min:
    case Max: return {vector, {own, own}};
    case Div: return {real_vector, {own, own}}; // So no vector is a run-time error.
    case MulHigh:
    case And:
    case Or:
    case Xor: return {integer_vector, {own, own}};
    case Shl:
    case Sar:
    case Shr: return {integer_vector, {own, word}};
    case Neg:
    case Reverse: return {vector, {own}};
    case Convert: return {vector, {vectors_where(is_as_long) & ~own}};
    case Select: return {vector, {only(mask_of(type)), own, own}};
    case Splat: return {vector, {only(lane_of(type))}};
    case Extract: return {number | vector, {vectors_where(has_same_lane), word}};
    case SumBytes: return {long_vector, {only(vector_of(Type::I8, size_of(type)))}};
    case Load: return {vector, {pointer}};
    case LoadIf: return {vector, {pointer, only(mask_of(type))}};
    case StoreIf: return {nothing, {pointer, only(mask_of(last)), vector}};
    default: return {integer};
    }
}

/// For the shapes that have a fixed number of operands.
Rule rule_of(const Function& function, const Instruction& instruction) {
    if (is_vector(instruction.type) || info(instruction.opcode).shape == Shape::Vector)
        return vector_rule_of(function, instruction);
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
    case Shape::Store: return {nothing, {pointer, any | vector}};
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
    const int width = 8 * size_of(lane_of(shift.type));
    const std::int64_t count = function.integer_constant(shift.operands[1]).value_or(-1);
    if (count >= 0 && count < width)
        return {};
    return fmt::format("a shift must be by a constant from 0 to {}", width - 1);
}

std::string extract_fault(const Function& function, const Instruction& extract) {
    const int taken = lane_count(extract.type);
    const int all = lane_count(function[extract.operands[0]].type);
    const std::int64_t first = function.integer_constant(extract.operands[1]).value_or(-1);
    if (taken >= all)
        return "'extract' must give fewer lanes than it is given";
    if (first >= 0 && first < all && first % taken == 0)
        return {};
    return fmt::format("'extract' must start at a constant lane from 0 to {}{}", all - taken,
                       taken > 1 ? fmt::format(", in steps of {}", taken) : "");
}

std::string pack_fault(const Function& function, const Instruction& pack) {
    const std::size_t count = lane_count(pack.type);
    if (!is_vector(pack.type))
        return fmt::format("'pack' gives a vector, not {}", name_of(pack.type));
    if (pack.operands.size() != count)
        return fmt::format("'pack' needs {} operands, not {}", count, pack.operands.size());
    std::string fault;
    for (std::size_t at = 0; at < count && fault.empty(); ++at)
        fault = operand_fault(function, pack, at, only(lane_of(pack.type)));
    return fault;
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
    const auto holds_vector = [&](ValueId argument) { return is_vector(function[argument].type); };
    if (is_vector(call.type) || std::ranges::any_of(call.operands, holds_vector))
        return "a call cannot pass or return a vector";
    return call.operands.empty() ? "'call' needs something to call"
                                 : operand_fault(function, call, 0, pointer);
}

} // namespace

std::string type_fault(const Function& function, const Instruction& instruction) {
    if (has(instruction.opcode, HasElement) && instruction.element == Type::Void)
        return fmt::format("the elements of '{}' cannot be void", info(instruction.opcode).name);
    if (has(instruction.opcode, HasElement) && is_vector(instruction.element))
        return fmt::format("the elements of '{}' cannot be vectors", info(instruction.opcode).name);
    switch (instruction.opcode) {
    case Opcode::Pack: return pack_fault(function, instruction);
    case Opcode::Extract: {
        const std::string fault = fixed_fault(function, instruction);
        return fault.empty() ? extract_fault(function, instruction) : fault;
    }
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
