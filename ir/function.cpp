#include "ir/function.hpp"

#include <algorithm>

namespace polyc::ir {

ValueId Function::add_parameter(Type type, NameId source, Position at) {
    parameters.push_back(values.add({.opcode = Opcode::Parameter,
                                     .type = type,
                                     .position = at,
                                     .name = source,
                                     .immediate = std::ssize(parameters)}));
    return parameters.back();
}

ValueId Function::add_slot(Type element, std::int64_t count, NameId source, Position at) {
    slots.push_back(values.add({.opcode = Opcode::Slot,
                                .type = Type::Ptr,
                                .element = element,
                                .position = at,
                                .name = source,
                                .immediate = count}));
    return slots.back();
}

ValueId Function::constant(Type type, std::int64_t bits) {
    return leaf(Opcode::Constant, type, wrap(type, bits));
}

ValueId& Function::leaf_bucket(Opcode opcode, Type type, std::int64_t immediate) {
    const auto bits = static_cast<std::uint64_t>(immediate);
    std::size_t at =
        ((bits ^ bits >> 32) * 4 + static_cast<int>(opcode)) * 0x9E3779B97F4A7C15 >> 32;
    for (;; ++at) {
        ValueId& bucket = leaves_[at & (leaves_.size() - 1)];
        if (!bucket)
            return bucket;
        const Instruction& held = values[bucket];
        if (held.immediate == immediate && held.opcode == opcode && held.type == type)
            return bucket;
    }
}

ValueId Function::leaf(Opcode opcode, Type type, std::int64_t immediate) {
    if (2 * leaf_count_ >= leaves_.size()) {
        const std::size_t size = std::max<std::size_t>(32, 2 * leaves_.size());
        for (const ValueId old : std::exchange(leaves_, std::vector<ValueId>(size))) {
            if (old)
                leaf_bucket(values[old].opcode, values[old].type, values[old].immediate) = old;
        }
    }
    ValueId& bucket = leaf_bucket(opcode, type, immediate);
    if (!bucket) {
        bucket = values.add({.opcode = opcode, .type = type, .immediate = immediate});
        ++leaf_count_;
    }
    return bucket;
}

bool Function::may_trap(const Instruction& instruction) const {
    if (!instruction.is(Opcode::Div) && !instruction.is(Opcode::Rem))
        return has(instruction.opcode, Traps);
    if (!is_integer(instruction.type))
        return false;
    const auto divisor = integer_constant(resolve(instruction.operands[1]));
    return !divisor || *divisor == 0 || *divisor == -1;
}

std::span<const ValueId> Function::phis(BlockId block) const {
    const std::vector<ValueId>& all = blocks[block].instructions;
    // A replaced or erased phi stays among the others until the sweep.
    std::size_t count = 0;
    for (std::size_t at = 0; at < all.size(); ++at) {
        if (values[all[at]].is(Opcode::Phi))
            count = at + 1;
        else if (info(values[all[at]].opcode).shape != Shape::Transient)
            break;
    }
    return {all.data(), count};
}

std::size_t Function::instruction_count() const {
    std::size_t count = 0;
    for (const Block& block : blocks)
        count += block.instructions.size();
    return count;
}

IdVector<ValueId, std::uint32_t> Function::count_uses() const {
    IdVector<ValueId, std::uint32_t> uses(values.size());
    for (const Block& block : blocks) {
        for (const ValueId value : block.instructions) {
            for (const ValueId operand : values[value].operands)
                ++uses[operand];
        }
    }
    return uses;
}

ValueId Function::append(BlockId block, Instruction instruction) {
    instruction.block = block;
    const ValueId value = values.add(std::move(instruction));
    blocks[block].instructions.push_back(value);
    return value;
}

ValueId Function::insert_before_terminator(BlockId block, Instruction instruction) {
    const ValueId value = append(block, std::move(instruction));
    std::vector<ValueId>& all = blocks[block].instructions;
    std::swap(all.back(), all[all.size() - 2]);
    return value;
}

void Function::replace(ValueId value, ValueId by) {
    by = resolve(by);
    assert(value != by && values[value].type == values[by].type);
    if (!values[by].name && !is_leaf(values[by].opcode))
        values[by].name = values[value].name;
    values[value].opcode = Opcode::Copy;
    values[value].operands = {by};
}

void Function::note_lost_store(ValueId store) {
    if (!lost_stores)
        return;
    const Instruction* base = &values[resolve(values[store].operands[0])];
    while (base->is(Opcode::Element))
        base = &values[resolve(base->operands[0])];
    if (base->is(Opcode::Global))
        lost_stores->push_back({.global = base->global()});
    else if (!base->is(Opcode::Slot) && !base->is(Opcode::Allocate))
        lost_stores->emplace_back();
    else if (base->position)
        lost_stores->push_back({.local = base->position});
}

void Function::erase(ValueId value) {
    if (lost_stores && (values[value].is(Opcode::Store) || values[value].is(Opcode::Clear)))
        note_lost_store(value);
    values[value].opcode = Opcode::Erased;
    values[value].operands.clear();
}

void Function::sweep() {
    const auto is_gone = [&](ValueId value) {
        return values[value].is(Opcode::Copy) || values[value].is(Opcode::Erased);
    };
    std::erase_if(slots, is_gone);
    for (Block& block : blocks) {
        std::size_t kept = 0;
        for (const ValueId value : block.instructions) {
            if (is_gone(value))
                continue;
            block.instructions[kept++] = value;
            for (ValueId& operand : values[value].operands) {
                if (!values[operand].is(Opcode::Copy))
                    continue;
                const ValueId target = resolve(operand);
                // Shortening each chain as it is walked keeps the sweep linear.
                while (operand != target)
                    operand = std::exchange(values[operand].operands[0], target);
            }
        }
        block.instructions.resize(kept);
    }
}

void Function::add_edge(BlockId from, BlockId to) {
    blocks[from].successors.push_back(to);
    blocks[to].predecessors.push_back(from);
}

void Function::remove_predecessor(BlockId block, std::size_t index) {
    blocks[block].predecessors.swap_remove(index);
    for (const ValueId phi : phis(block)) {
        if (values[phi].is(Opcode::Phi))
            values[phi].operands.swap_remove(index);
    }
}

void Function::remove_edge(BlockId from, BlockId to) {
    blocks[from].successors.swap_remove(blocks[from].successors.index_of(to));
    remove_predecessor(to, blocks[to].predecessors.index_of(from));
}

BlockId Function::split_edge(BlockId from, BlockId to) {
    const BlockId middle =
        blocks.add({.instructions = {}, .predecessors = {from}, .successors = {to}});
    const Instruction& exit = values[blocks[from].terminator()];
    Instruction jump = {.opcode = Opcode::Jump, .position = exit.position};
    jump.set_inlined_call(exit.inlined_call());
    append(middle, std::move(jump));
    blocks[from].successors[blocks[from].successors.index_of(to)] = middle;
    blocks[to].predecessors[blocks[to].predecessors.index_of(from)] = middle;
    return middle;
}

void Function::reorder_blocks(std::span<const BlockId> order) {
    IdVector<BlockId, BlockId> renumbered(blocks.size());
    for (std::size_t at = 0; at < order.size(); ++at)
        renumbered[order[at]] = BlockId(at);

    IdVector<BlockId, Block> kept;
    kept.reserve(order.size());
    for (const BlockId old : order) {
        Block& block = blocks[old];
        for (std::size_t at = block.predecessors.size(); at-- > 0;) {
            block.predecessors[at] = renumbered[block.predecessors[at]];
            if (!block.predecessors[at])
                remove_predecessor(old, at);
        }
        for (BlockId& successor : block.successors)
            successor = renumbered[successor];
        if (renumbered[old] != old) {
            for (const ValueId value : block.instructions)
                values[value].block = renumbered[old];
        }
        kept.add(std::move(block));
    }
    blocks = std::move(kept);
}

bool Function::remove_unreachable_blocks() {
    IdVector<BlockId, bool> reached(blocks.size());
    std::vector<BlockId> order = {entry_block};
    reached[entry_block] = true;
    for (std::size_t at = 0; at < order.size(); ++at) {
        for (const BlockId successor : blocks[order[at]].successors) {
            if (!reached[successor])
                order.push_back(successor);
            reached[successor] = true;
        }
    }
    if (order.size() == blocks.size())
        return false;
    std::sort(order.begin(), order.end());
    reorder_blocks(order);
    return true;
}

} // namespace polyc::ir
