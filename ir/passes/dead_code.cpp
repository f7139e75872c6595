// Removes the instructions and slots that nothing with an effect depends on. It marks what is live
// rather than counting uses, so values that only feed each other round a loop go too.
// Needs: nothing. Keeps: the control-flow graph, calls, and divisions that may fail.
#include "ir/passes/passes.hpp"

namespace polyc::ir {

bool remove_dead_code(Function& function, Machine /*machine*/) {
    IdVector<ValueId, std::uint8_t> is_live(function.values.size());
    std::vector<ValueId> pending;
    const auto mark = [&](ValueId value) {
        if (std::exchange(is_live[value], 1) == 0)
            pending.push_back(value);
    };
    for (const Block& block : function.blocks) {
        for (const ValueId value : block.instructions) {
            if (function.has_effect(function[value]))
                mark(value);
            while (!pending.empty()) {
                const ValueId live = pending.back();
                pending.pop_back();
                for (const ValueId operand : function[live].operands)
                    mark(operand);
            }
        }
    }

    const auto is_dead = [&](ValueId value) { return is_live[value] == 0; };
    std::size_t removed = std::erase_if(function.slots, is_dead);
    for (Block& block : function.blocks)
        removed += std::erase_if(block.instructions, is_dead);
    return removed > 0;
}

} // namespace polyc::ir
