// What the printer and the reader must agree on about an instruction's line.
#pragma once

#include "ir/function.hpp"

namespace polyc::ir::syntax {

/// Whether a type follows the opcode's name. It is the type of the memory for an opcode that has
/// an element, of the operands for a comparison, of the value for a store, and else of the result.
constexpr bool states_type(Opcode opcode) {
    return !has(opcode, Terminator) && opcode != Opcode::Runtime;
}

/// `implied_type`, for an instruction on vectors. The verifier checks the operands left open here.
constexpr Type implied_by_vector(Opcode opcode, Type stated, std::size_t index) {
    if (opcode == Opcode::Splat || opcode == Opcode::Pack)
        return lane_of(stated);
    const bool is_value = is_comparison(opcode) || (opcode == Opcode::Store && index == 1) ||
                          (opcode == Opcode::StoreIf && index == 2);
    return is_value ? stated : Type::Void;
}

/// The type of a number written as operand `index` with no type before it. `stated` is the type
/// after the opcode, and `Void` means that an integer is an i32.
inline Type implied_type(const Function& function, const Instruction& instruction, Type stated,
                         std::size_t index) {
    if (is_vector(stated) || info(instruction.opcode).shape == Shape::Vector)
        return implied_by_vector(instruction.opcode, stated, index);
    switch (info(instruction.opcode).shape) {
    case Shape::Arithmetic:
    case Shape::Integer:
    case Shape::Negation:
    case Shape::Comparison:
    case Shape::Merge: return stated;
    case Shape::Selection:
    case Shape::Store: return index > 0 ? stated : Type::Void;
    case Shape::Return: return function.result;
    case Shape::Routine: {
        const std::span<const Type> parameters = info(instruction.routine()).parameters();
        return index < parameters.size() ? parameters[index] : Type::Void;
    }
    default: return Type::Void;
    }
}

} // namespace polyc::ir::syntax
