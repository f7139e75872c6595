// Questions about vectors that the passes, the interpreter and the back ends share.
#pragma once

#include "ir/function.hpp"

#include <algorithm>

namespace polyc::ir {

inline constexpr int max_lanes = 32;

/// Whether an instruction takes or gives a vector.
inline bool works_on_vectors(const Function& function, const Instruction& instruction) {
    return is_vector(instruction.type) || info(instruction.opcode).shape == Shape::Vector ||
           (instruction.is(Opcode::Store) && is_vector(function[instruction.operands[1]].type));
}

inline bool has_vectors(const Function& function) {
    return std::any_of(function.blocks.begin(), function.blocks.end(), [&](const Block& block) {
        return std::any_of(block.instructions.begin(), block.instructions.end(),
                           [&](ValueId value) { return is_vector(function[value].type); });
    });
}

/// The part that the vectoriser gave a loop. The branch that closes the loop keeps it in its
/// `immediate`. It is only a hint, so IR text leaves it out.
enum class LoopRole : std::uint8_t {
    Plain,
    Main,      ///< The loop works on vectors, and is unrolled enough already.
    Remainder, ///< The loop does the few rounds that another has left.
};

inline LoopRole role_of(const Instruction& branch) {
    return static_cast<LoopRole>(branch.immediate & UINT8_MAX);
}

inline void set_role(Instruction& branch, LoopRole role) {
    branch.immediate = (branch.immediate & ~UINT8_MAX) | static_cast<int>(role);
}

} // namespace polyc::ir
