// The typing rule of each shape of opcode. This is the verifier's check of one instruction.
#pragma once

#include "ir/function.hpp"

#include <string>

namespace polyc::ir {

/// Says what is wrong with the instruction's types; empty if nothing is. Its operands must exist.
std::string type_fault(const Function& function, const Instruction& instruction);

} // namespace polyc::ir
