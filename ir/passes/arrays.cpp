// Gives arrays fixed places. An allocation of a constant size that runs at most once in each call
// becomes a slot. And if main runs once its arrays become globals, whose addresses are constants
// that take no register and can be propagated into other functions.
// Needs: sccp, to find the sizes. Keeps: the control-flow graph.
#include "ir/analysis/call_graph.hpp"
#include "ir/passes/editing.hpp"
#include "ir/passes/passes.hpp"

namespace polyc::ir {
namespace {

/// A slot takes stack even on the paths that would not have allocated it, and recursion multiplies
/// that. What is allocated on entry is taken on every path anyway.
constexpr std::int64_t max_frame = stack_bytes / 4;
constexpr std::int64_t max_conditional_frame = stack_bytes / 64;
constexpr std::int64_t max_recursive_conditional_frame = 128;
/// A slot of fewer elements is a variable, not an array.
constexpr std::int64_t least_count = 2;

bool allocate_in_frame(Function& function, bool is_recursive) {
    if (!contains_opcode(function, Opcode::Allocate))
        return false;
    const ControlFlow flow(function);
    std::int64_t bytes = frame_bytes(function);
    bool changed = false;
    for (const BlockId block : function.blocks.ids()) {
        if (block != entry_block && (flow.loops.loop_of(block) || flow.loops.is_irreducible()))
            continue;
        const std::int64_t limit = block == entry_block ? max_frame
                                   : is_recursive       ? max_recursive_conditional_frame
                                                        : max_conditional_frame;
        for (const ValueId value : function[block].instructions) {
            if (!function[value].is(Opcode::Allocate))
                continue;
            const Instruction array = function[value];
            const std::int64_t count = function.integer_constant(array.operands[0]).value_or(0);
            if (count < 1 || count > (limit - bytes) / size_of(array.element))
                continue;
            bytes += count * size_of(array.element);
            function.replace(value,
                             function.add_slot(array.element, count, array.name, array.position));
            changed = true;
        }
    }
    function.sweep();
    return changed;
}

/// A global starts as zeros, so main need not clear it before anything can have written it. The
/// pages of a large array are then touched only if they are used.
void drop_first_clears(Function& main) {
    IdVector<ValueId, bool> is_used(main.values.size());
    const auto clears_fresh_array = [&](const Instruction& user) {
        if (!user.is(Opcode::Clear) || is_used[user.operands[0]])
            return false;
        const Instruction& array = main[user.operands[0]];
        return array.is(Opcode::Slot) && array.immediate >= least_count &&
               array.element == user.element &&
               main.integer_constant(user.operands[1]) == array.immediate;
    };
    for (const ValueId value : std::exchange(main[entry_block].instructions, {})) {
        if (clears_fresh_array(main[value]))
            continue;
        main[entry_block].instructions.push_back(value);
        for (const ValueId operand : main[value].operands)
            is_used[operand] = true;
    }
}

bool move_arrays_to_globals(Module& module, Function& main) {
    std::int64_t bytes = frame_bytes(main);
    if (bytes > max_frame)
        return false;
    for (const Global& global : module.globals)
        bytes += global.count * size_of(global.element);
    if (bytes > max_global_bytes / 2)
        return false;

    drop_first_clears(main);
    bool changed = false;
    for (const ValueId slot : main.slots) {
        const Instruction array = main[slot];
        if (array.immediate < least_count)
            continue;
        const std::string_view name = array.name ? module.spelling(array.name) : "array";
        main.replace(slot, main.address_of(module.add_global(name, Linkage::Private, array.element,
                                                             array.immediate, array.position)));
        changed = true;
    }
    if (changed)
        main.sweep();
    return changed;
}

} // namespace

bool place_arrays(Module& module, Machine machine) {
    const CallGraph graph(module);
    bool changed = false;
    for (const FunctionId function : graph.bottom_up())
        changed |= allocate_in_frame(module[function], graph.is_recursive(function));
    if (graph.main_run_once() && machine != Machine::Stack)
        changed |= move_arrays_to_globals(module, module[graph.main_run_once()]);
    return changed;
}

} // namespace polyc::ir
