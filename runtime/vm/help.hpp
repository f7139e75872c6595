// What each instruction of the stack VM does, in a line. docs/vm.md has the details.
#pragma once

#include "runtime/vm/instruction.hpp"

#include <string>

namespace polyc::vm {

struct InstructionHelp {
    std::string form; ///< The mnemonic, and a name for its operand.
    std::string meaning;
    std::string stack; ///< What it pops and pushes. Empty if it does neither.
};

InstructionHelp help_for(Opcode opcode);

} // namespace polyc::vm
