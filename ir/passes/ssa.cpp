// Turns the slots that hold one value, and whose address goes nowhere, into SSA values.
// Needs: nothing. Keeps: the control-flow graph.
#include "ir/analysis/aliases.hpp"
#include "ir/passes/passes.hpp"
#include "ir/passes/ssa_builder.hpp"

namespace polyc::ir {
namespace {

class SlotPromoter {
public:
    explicit SlotPromoter(Function& function)
        : function_(function), builder_(function), variables_(function.values.size()) {}

    bool run() {
        for (const ValueId slot : function_.slots) {
            if (function_[slot].immediate == 1)
                variables_[slot] =
                    builder_.add_variable(function_[slot].element, function_[slot].name);
        }
        variables_.resize(function_.values.size());
        for (const BlockId block : function_.blocks.ids())
            note_accesses(block);
        if (std::erase_if(function_.slots, [&](ValueId slot) { return variables_[slot]; }) == 0)
            return false;
        builder_.rename([&](BlockId block) { rename(block); });
        function_.sweep();
        return true;
    }

private:
    /// A slot that is used in any other way stops being a variable.
    void note_accesses(BlockId block) {
        for (const ValueId value : function_[block].instructions) {
            const Instruction& instruction = function_[value];
            for (std::size_t at = 0; at < instruction.operands.size(); ++at) {
                VariableId& variable = variables_[instruction.operands[at]];
                if (!variable)
                    continue;
                if (at > 0 || accessed_type(function_, instruction) !=
                                  function_[instruction.operands[0]].element)
                    variable = {};
                else if (instruction.is(Opcode::Load))
                    builder_.note_read(variable, block);
                else
                    builder_.note_write(variable, block);
            }
        }
    }

    void rename(BlockId block) {
        for (const ValueId value : function_[block].instructions) {
            const Instruction& access = function_[value];
            if (!access.is(Opcode::Load) && !access.is(Opcode::Store))
                continue;
            const ValueId slot = access.operands[0];
            if (!variables_[slot])
                continue;
            if (access.is(Opcode::Load)) {
                function_.replace(value, builder_.read(variables_[slot]));
                continue;
            }
            const ValueId stored = function_.resolve(access.operands[1]);
            if (!function_[stored].name && !is_leaf(function_[stored].opcode))
                function_[stored].name = function_[slot].name;
            builder_.write(variables_[slot], stored);
            function_.erase(value);
        }
    }

    Function& function_;
    SsaBuilder builder_;
    IdVector<ValueId, VariableId> variables_;
};

} // namespace

bool build_ssa(Function& function, Machine /*machine*/) {
    const auto is_scalar = [&](ValueId slot) { return function[slot].immediate == 1; };
    return std::any_of(function.slots.begin(), function.slots.end(), is_scalar) &&
           SlotPromoter(function).run();
}

} // namespace polyc::ir
