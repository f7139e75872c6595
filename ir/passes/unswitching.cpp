// Loop unswitching. A test that has the same answer in every round is made once, before the loop,
// and chooses between two copies of it: one for each answer.
// Needs: rotate; then licm, since more of each copy is sure to run. Keeps: the loops around it.
#include "ir/passes/duplicator.hpp"
#include "ir/passes/editing.hpp"
#include "ir/passes/passes.hpp"

namespace polyc::ir {
namespace {

/// In instructions. A longer round hides the cost of one test.
constexpr std::size_t max_loop_size = 60;

/// Whether a value stands outside the loop, or compares two that do.
bool is_invariant(const Function& function, const LoopForest& loops, LoopId loop, ValueId test) {
    const auto is_outside = [&](ValueId value) {
        return !loops.contains(loop, function[value].block);
    };
    return is_outside(test) || (is_comparison(function[test].opcode) &&
                                std::ranges::all_of(function[test].operands, is_outside));
}

/// The condition of the loop's first branch that always goes the same way, if it is worth a copy.
ValueId find_switch(const Function& function, const LoopForest& loops, LoopId loop) {
    if (loops[loop].size == 1 || !is_tight(function, loops, loop) ||
        size_of_loop(function, loops, loop) > max_loop_size)
        return {};
    for (const BlockId block : loops.blocks(loop)) {
        const Instruction& last = function[function[block].terminator()];
        if (last.is(Opcode::Branch) && !function[last.operands[0]].is(Opcode::Constant) &&
            is_invariant(function, loops, loop, last.operands[0]))
            return last.operands[0];
    }
    return {};
}

struct Switch {
    LoopId loop;
    ValueId test;
    BlockId if_false; ///< The block that is to lead to the copy.
};

/// Ends the preheader with the test. For now both its ways lead to the one loop.
Switch test_before(Function& function, const LoopForest& loops, LoopId loop, ValueId test) {
    const BlockId preheader = loops.preheader(function, loop);
    const BlockId header = loops[loop].header;
    const ValueId hoisted = loops.contains(loop, function[test].block)
                                ? function.insert_before_terminator(preheader, function[test])
                                : test;
    const BlockId if_true = function.split_edge(preheader, header);
    add_edge_like(function, preheader, header, function[header].predecessors.index_of(if_true));
    Instruction& last = function[function[preheader].terminator()];
    last.opcode = Opcode::Branch;
    last.operands = {hoisted};
    return {loop, test, function.split_edge(preheader, header)};
}

void answer(Function& function, BlockId block, int truth) {
    const ValueId constant = function.constant(Type::I32, truth);
    function[function[block].terminator()].operands[0] = constant;
}

} // namespace

bool unswitch_loops(Function& function, Machine machine) {
    if (!may_have_loops(function))
        return false;
    const ControlFlow first(function);
    if (!any_loop(first.loops,
                  [&](LoopId loop) { return find_switch(function, first.loops, loop); }))
        return false;

    bool has_new_blocks = false;
    const ControlFlow flow = with_preheaders(function, has_new_blocks);
    std::vector<Switch> switches;
    for (const LoopId loop : flow.loops.ids()) {
        if (const ValueId test = find_switch(function, flow.loops, loop))
            switches.push_back(test_before(function, flow.loops, loop, test));
    }
    Duplicator duplicator(function);
    for (const Switch& each : switches) {
        const std::span<const BlockId> blocks = flow.loops.blocks(each.loop);
        const std::vector<BlockId> copies = duplicator.copy_loop(each.if_false, blocks);
        for (std::size_t at = 0; at < blocks.size(); ++at) {
            if (function[function[blocks[at]].terminator()].operands.contains(each.test)) {
                answer(function, blocks[at], 1);
                answer(function, copies[at], 0);
            }
        }
    }
    duplicator.finish();
    clean_control_flow(function, machine);
    return true;
}

} // namespace polyc::ir
