// Removes the instructions and slots that nothing with an effect depends on. It marks what is live
// rather than counting uses, so values that only feed each other round a loop go too.
// Needs: nothing. Keeps: the control-flow graph, calls, and divisions that may fail.
#include "ir/passes/editing.hpp"
#include "ir/passes/passes.hpp"

namespace polyc::ir {
namespace {

/// Renumbers the values in the order of the blocks, without those that passes have dropped. Later
/// stages then read memory in order, and less of it.
void close_gaps(Function& function, std::size_t live_count) {
    Function dense;
    static_cast<Symbol&>(dense) = function;
    dense.result = function.result;
    dense.inlined_calls = std::move(function.inlined_calls);
    dense.lost_stores = std::move(function.lost_stores);
    dense.values.reserve(2 * live_count);
    IdVector<ValueId, ValueId> renumbered(function.values.size());
    const auto move_all = [&](std::vector<ValueId>& values) {
        for (ValueId& value : values) {
            renumbered[value] = dense.values.add(std::move(function[value]));
            value = renumbered[value];
        }
    };
    move_all(dense.parameters = function.parameters);
    move_all(dense.slots = function.slots);
    dense.blocks = std::move(function.blocks);
    for (Block& block : dense.blocks)
        move_all(block.instructions);
    for (const ValueId value : dense.values.ids()) {
        for (std::size_t at = 0; at < dense[value].operands.size(); ++at) {
            const ValueId operand = dense[value].operands[at];
            if (!renumbered[operand])
                renumbered[operand] = import_leaf(dense, function[operand]);
            dense[value].operands[at] = renumbered[operand];
        }
    }
    function = std::move(dense);
}

} // namespace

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
    if (const std::size_t count = function.instruction_count();
        function.values.size() > 3 * count / 2)
        close_gaps(function, count);
    return removed > 0;
}

} // namespace polyc::ir
