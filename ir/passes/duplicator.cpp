#include "ir/passes/duplicator.hpp"

#include "ir/passes/editing.hpp"

namespace polyc::ir {

BlockId Duplicator::copy_instructions(BlockId block) {
    const BlockId copy = function_.add_block();
    for (const ValueId value : function_[block].instructions) {
        Instruction instruction = function_[value];
        if (instruction.is(Opcode::Phi))
            instruction.operands.clear();
        const ValueId twin = function_.append(copy, std::move(instruction));
        if (function_[value].type == Type::Void)
            continue;
        variables_.resize(function_.values.size());
        if (!variables_[value])
            variables_[value] = originals_.add(value);
        variables_[twin] = variables_[value];
    }
    return copy;
}

void Duplicator::enter_copy(BlockId from, BlockId block, BlockId new_from, BlockId copy) {
    const std::size_t way = function_[block].predecessors.index_of(from);
    const std::span<const ValueId> phis = function_.phis(block);
    for (std::size_t at = 0; at < phis.size(); ++at) {
        function_[function_[copy].instructions[at]].operands.push_back(
            function_[phis[at]].operands[way]);
    }
    function_.add_edge(new_from, copy);
}

std::vector<BlockId> Duplicator::copy_blocks(BlockId from, std::span<const BlockId> blocks,
                                             bool loops) {
    std::vector<BlockId> copies;
    for (const BlockId block : blocks) {
        const BlockId before = copies.empty() ? from : copies.back();
        copies_.emplace_back(before, copies.emplace_back(copy_instructions(block)));
    }
    for (std::size_t at = 0; at < blocks.size(); ++at) {
        for (const BlockId next : function_[blocks[at]].successors) {
            const std::size_t index = std::ranges::find(blocks, next) - blocks.begin();
            if (index < blocks.size() && (index > 0 || loops))
                enter_copy(blocks[at], next, copies[at], copies[index]);
            else
                add_edge_like(function_, copies[at], next,
                              function_[next].predecessors.index_of(blocks[at]));
        }
    }

    SmallList<BlockId> successors = function_[from].successors;
    successors[successors.index_of(blocks[0])] = copies[0];
    enter_copy(from, blocks[0], from, copies[0]);
    function_.remove_edge(from, blocks[0]);
    function_[from].successors = successors;
    return copies;
}

template <class Read, class Write>
void Duplicator::each_access(BlockId block, Read read, Write write) {
    const auto use = [&](ValueId& operand) {
        if (const VariableId variable = variable_of(operand))
            read(operand, variable);
    };
    for (const ValueId value : function_[block].instructions) {
        if (!function_[value].is(Opcode::Phi))
            std::ranges::for_each(function_[value].operands, use);
        if (const VariableId variable = variable_of(value))
            write(value, variable);
    }

    // A phi reads each operand at the end of a predecessor.
    for (const BlockId successor : function_[block].successors) {
        const std::span<const ValueId> phis = function_.phis(successor);
        const std::size_t way =
            phis.empty() ? 0 : function_[successor].predecessors.index_of(block);
        for (const ValueId phi : phis)
            use(function_[phi].operands[way]);
    }
}

bool Duplicator::finish() {
    if (copies_.empty())
        return false;
    lay_out();
    function_.remove_unreachable_blocks();

    SsaBuilder builder(function_);
    for (const ValueId original : originals_)
        builder.add_variable(function_[original].type, function_[original].name);
    for (const BlockId block : function_.blocks.ids()) {
        each_access(
            block, [&](ValueId&, VariableId variable) { builder.note_read(variable, block); },
            [&](ValueId, VariableId variable) { builder.note_write(variable, block); });
    }
    std::int64_t unlimited = INT64_MAX;
    for (const VariableId variable : originals_.ids())
        builder.place_phis(variable, unlimited);
    builder.rename([&](BlockId block) {
        each_access(
            block, [&](ValueId& operand, VariableId variable) { operand = builder.read(variable); },
            [&](ValueId value, VariableId variable) { builder.write(variable, value); });
    });
    return true;
}

void Duplicator::lay_out() {
    std::vector<BlockId> order;
    std::sort(copies_.begin(), copies_.end());
    std::vector<BlockId> pending;
    for (std::size_t at = function_.blocks.size() - copies_.size(); at-- > 0;)
        pending.emplace_back(at);
    while (!pending.empty()) {
        const BlockId block = order.emplace_back(pending.back());
        pending.pop_back();
        auto next = std::lower_bound(copies_.begin(), copies_.end(), std::pair(block, entry_block));
        for (; next != copies_.end() && next->first == block; ++next)
            pending.push_back(next->second);
    }
    function_.reorder_blocks(order);
}

} // namespace polyc::ir
