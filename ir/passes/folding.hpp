// Constant folding, which `sccp` and `simplify` share.
#pragma once

#include "ir/evaluate.hpp"
#include "ir/function.hpp"

namespace polyc::ir {

/// Whether an instruction's result can be worked out from constant operands.
inline bool is_foldable(const Instruction& instruction) {
    const Shape shape = info(instruction.opcode).shape;
    return shape >= Shape::Arithmetic && shape <= Shape::Conversion;
}

/// The result of a foldable instruction, given the bits of its first and last operands. Nothing if
/// it is a run-time error, which must happen when the program runs.
inline std::optional<std::int64_t> fold(const Function& function, const Instruction& instruction,
                                        std::int64_t first, std::int64_t last) {
    const Type type = function[instruction.operands[0]].type;
    switch (instruction.opcode) {
    case Opcode::Neg: return evaluate_negation(type, first);
    case Opcode::Convert: return evaluate_conversion(instruction.type, type, first);
    default: return evaluate_binary(instruction.opcode, type, first, last);
    }
}

} // namespace polyc::ir
