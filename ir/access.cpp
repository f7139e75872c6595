#include "ir/access.hpp"

#include "ir/module.hpp"

namespace polyc::ir {

std::string_view variable_behind(const Module& module, const Function& function, ValueId value) {
    for (;; value = function[value].operands[0]) {
        const Instruction& instruction = function[value];
        if (instruction.name)
            return module.spelling(instruction.name);
        if (instruction.is(Opcode::Global) && !module[instruction.global()].text)
            return module[instruction.global()].source_name;
        // A pointer loaded from a cell of `rows` is not `rows`.
        const bool is_variable =
            instruction.is(Opcode::Load) && is_leaf(function[instruction.operands[0]].opcode);
        if (!is_variable && !instruction.is(Opcode::Element))
            return {};
    }
}

} // namespace polyc::ir
