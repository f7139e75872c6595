// What loads and stores have in common.
#pragma once

#include "ir/function.hpp"

namespace polyc::ir {

class Module;

inline bool is_access(const Instruction& instruction) {
    return instruction.is(Opcode::Load) || instruction.is(Opcode::Store);
}

/// The type that a load or a store moves. `Void` for any other instruction.
inline Type accessed_type(const Function& function, const Instruction& instruction) {
    if (instruction.is(Opcode::Store))
        return function[instruction.operands[1]].type;
    return instruction.is(Opcode::Load) ? instruction.type : Type::Void;
}

/// Whether all that `user` does with operand number `at` is to load or store one `element` there.
/// An object of one element that is used in no other way is a plain variable.
inline bool is_whole_access(const Function& function, const Instruction& user, std::size_t at,
                            Type element) {
    return at == 0 && accessed_type(function, user) == element;
}

/// The source variable that a value was read from, or is an element of. Empty if there is none.
std::string_view variable_behind(const Module& module, const Function& function, ValueId value);

} // namespace polyc::ir
