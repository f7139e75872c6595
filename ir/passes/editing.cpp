#include "ir/passes/editing.hpp"

namespace polyc::ir {
namespace {

/// Leads all the edges that enter a loop through one new block.
void add_preheader(Function& function, const LoopForest& loops, LoopId loop) {
    const BlockId header = loops[loop].header;
    const BlockId preheader = function.add_block();
    const SmallList<BlockId> all = std::exchange(function[header].predecessors, {preheader});
    for (const BlockId from : all) {
        const BlockId to = loops.contains(loop, from) ? header : preheader;
        function[from].successors[function[from].successors.index_of(header)] = to;
        function[to].predecessors.push_back(from);
    }
    for (const ValueId phi : function.phis(header)) {
        Instruction entering = function[phi];
        SmallList<ValueId> staying = {ValueId()};
        entering.operands.clear();
        for (std::size_t way = 0; way < all.size(); ++way) {
            (loops.contains(loop, all[way]) ? staying : entering.operands)
                .push_back(function[phi].operands[way]);
        }
        staying[0] = entering.operands.size() == 1
                         ? entering.operands[0]
                         : function.append(preheader, std::move(entering));
        function[phi].operands = std::move(staying);
    }
    const Position position = function[function[header].terminator()].position;
    function.append(preheader, {.opcode = Opcode::Jump, .position = position});
    function[preheader].successors = {header};
}

} // namespace

ValueId Rewriter::emit(Opcode opcode, Type type, SmallList<ValueId> operands, Type element) {
    rewritten_.push_back(function_.values.add({.opcode = opcode,
                                               .type = type,
                                               .element = element,
                                               .position = function_[current_].position,
                                               .block = block_,
                                               .operands = std::move(operands)}));
    function_[rewritten_.back()].set_inlined_call(function_[current_].inlined_call());
    return rewritten_.back();
}

ValueId Rewriter::binary(Opcode opcode, ValueId left, ValueId right) {
    return emit(opcode, is_comparison(opcode) ? Type::I32 : function_[left].type, {left, right});
}

ValueId Rewriter::convert(Type type, ValueId value) {
    if (const auto constant = function_.integer_constant(value); constant && is_integer(type))
        return function_.constant(type, *constant);
    return function_[value].type == type ? value : emit(Opcode::Convert, type, {value});
}

void move_to_end(Function& function, ValueId value, BlockId block) {
    std::vector<ValueId>& all = function[block].instructions;
    all.insert(all.end() - 1, value);
    function[value].block = block;
}

ValueId add_phi(Function& function, BlockId block, Instruction phi) {
    phi.opcode = Opcode::Phi;
    phi.block = block;
    const ValueId value = function.values.add(std::move(phi));
    std::vector<ValueId>& all = function[block].instructions;
    all.insert(all.begin() + std::ssize(function.phis(block)), value);
    return value;
}

void add_edge_like(Function& function, BlockId from, BlockId to, std::size_t way) {
    function.add_edge(from, to);
    for (const ValueId phi : function.phis(to)) {
        if (function[phi].is(Opcode::Phi))
            function[phi].operands.push_back(function[phi].operands[way]);
    }
}

void decide_branch(Function& function, BlockId block, BlockId taken) {
    const SmallList<BlockId>& successors = function[block].successors;
    function.remove_edge(block, successors[successors[0] == taken ? 1 : 0]);
    Instruction& branch = function[function[block].terminator()];
    branch.opcode = Opcode::Jump;
    branch.operands.clear();
}

void move_successors(Function& function, BlockId from, BlockId to) {
    function[to].successors = std::exchange(function[from].successors, {});
    for (const BlockId successor : function[to].successors) {
        SmallList<BlockId>& predecessors = function[successor].predecessors;
        predecessors[predecessors.index_of(from)] = to;
    }
}

ControlFlow with_preheaders(Function& function, bool& changed) {
    ControlFlow flow(function);
    const std::size_t count = function.blocks.size();
    for (const LoopId loop : flow.loops.ids()) {
        if (!flow.loops.preheader(function, loop))
            add_preheader(function, flow.loops, loop);
    }
    if (function.blocks.size() != count) {
        changed = true;
        flow = ControlFlow(function);
    }
    return flow;
}

bool is_tight(const Function& function, const LoopForest& loops, LoopId loop) {
    const auto calls = [&](BlockId block) { return makes_call(function, block); };
    return loops[loop].height == 1 && std::ranges::none_of(loops.blocks(loop), calls);
}

std::size_t size_of_loop(const Function& function, const LoopForest& loops, LoopId loop) {
    std::size_t size = 0;
    for (const BlockId block : loops.blocks(loop))
        size += function[block].instructions.size() - function.phis(block).size();
    return size;
}

bool for_each_tight_loop(Function& function,
                         const std::function<bool(const ControlFlow&, LoopId)>& visit) {
    if (!may_have_loops(function))
        return false;
    bool changed = false;
    const ControlFlow flow = with_preheaders(function, changed);
    for (const LoopId loop : flow.loops.ids()) {
        if (is_tight(function, flow.loops, loop))
            changed |= visit(flow, loop);
    }
    return changed;
}

ValueId import_leaf(Function& function, const Instruction& leaf) {
    assert(is_module_wide(leaf));
    if (leaf.is(Opcode::Constant))
        return function.constant(leaf.type, leaf.immediate);
    return leaf.is(Opcode::Global) ? function.address_of(leaf.global())
                                   : function.address_of(leaf.function());
}

std::int64_t frame_bytes(const Function& function) {
    std::int64_t bytes = 0;
    for (const ValueId slot : function.slots)
        bytes += function[slot].immediate * size_of(function[slot].element);
    return bytes;
}

bool contains_opcode(const Function& function, Opcode opcode) {
    return any_instruction(function, [&](ValueId value) { return function[value].is(opcode); });
}

} // namespace polyc::ir
