// Blocks, the jumps between them, and the copies that phis leave on the way.
#include "backends/vm/emitter.hpp"

#include <algorithm>
#include <unordered_map>

namespace polyc::stack {

using namespace ir;

void Emitter::emit_function() {
    out_.begin_function(function_);
    enter();
    for (std::size_t at = 0; order_[at]; ++at) {
        emit_block(order_[at], order_[at + 1]);
        is_in_entry_ = false;
    }
}

void Emitter::plan_blocks() {
    const std::size_t count = function_.blocks.size();
    destinations_.resize(count);
    labels_.resize(count);
    const auto only_jumps = [&](BlockId block) {
        return block != entry_block && function_[forest_.roots(block).front()].is(Opcode::Jump) &&
               edge(block, 0).copies.empty();
    };
    for (std::size_t at = count; at-- > 0;) {
        const BlockId block(at);
        destinations_[block] = block;
        if (!only_jumps(block))
            continue;
        // Passing backward only to a block with code keeps an empty loop from being passed for
        // ever.
        if (const BlockId target = function_[block].successors[0]; target > block)
            destinations_[block] = destinations_[target];
        else if (!only_jumps(target))
            destinations_[block] = target;
    }
    for (const BlockId block : function_.blocks.ids()) {
        if (destinations_[block] == block)
            order_.push_back(block);
    }
    order_.emplace_back();
    label_targets();
}

void Emitter::label_targets() {
    IdVector<BlockId, bool> is_target(function_.blocks.size());
    for (std::size_t at = 0; order_[at]; ++at) {
        const BlockId next = order_[at + 1];
        const SmallList<BlockId>& successors = function_[order_[at]].successors;
        if (successors.size() == 2) {
            const Fork ways = fork(order_[at], next);
            const bool has_detour = !ways.jumping.copies.empty();
            if (!has_detour || ways.jumping.target != next)
                is_target[ways.jumping.target] = true;
            if (has_detour || ways.falling.target != next)
                is_target[ways.falling.target] = true;
        } else if (successors.size() == 1 && destinations_[successors[0]] != next) {
            is_target[destinations_[successors[0]]] = true;
        }
    }
    for (const BlockId block : function_.blocks.ids()) {
        if (is_target[block])
            labels_[block] = out_.new_label();
    }
}

Emitter::Edge Emitter::edge(BlockId block, std::size_t successor) const {
    Edge way{forest_.copies(block, successor),
             destinations_[function_[block].successors[successor]]};
    std::erase_if(way.copies, [&](const Copy& copy) {
        return forest_.role(copy.source) == Role::Held && cell_of(copy.source) == cell_of(copy.phi);
    });
    return way;
}

/// `jz` takes an edge without copies if there is one, and otherwise needs a detour for them.
Emitter::Fork Emitter::fork(BlockId block, BlockId next) const {
    Edge if_true = edge(block, 0);
    Edge if_false = edge(block, 1);
    if (if_true.copies.empty() && (!if_false.copies.empty() || if_false.target == next))
        return {std::move(if_true), std::move(if_false), true};
    return {std::move(if_false), std::move(if_true), false};
}

void Emitter::emit_block(BlockId block, BlockId next) {
    if (labels_[block])
        out_.define(labels_[block]);
    for (const ValueId root : forest_.roots(block)) {
        const Instruction& instruction = function_[root];
        out_.at(instruction);
        switch (instruction.opcode) {
        case Opcode::Jump: follow(edge(block, 0), next); break;
        case Opcode::Branch: branch(block, next); break;
        case Opcode::Return: leave(instruction); break;
        case Opcode::Overflow: overflow(); break;
        case Opcode::Allocate: allocate(root); break;
        default:
            if (instruction.is(Opcode::Call) && forest_.role(root) == Role::Statement) {
                call(instruction, false);
            } else {
                compute(root);
                keep_or_drop(root);
            }
        }
    }
}

void Emitter::keep_or_drop(ValueId root) {
    if (forest_.role(root) == Role::Held)
        access(Verb::Store, root);
    else if (function_[root].type != Type::Void)
        out_.emit(vm::Opcode::Pop, 1);
}

/// The portable way to overflow the stack is to do it.
void Emitter::overflow() {
    const Label again = out_.new_label();
    out_.define(again);
    out_.emit(vm::Opcode::Pusha, again);
    out_.emit(vm::Opcode::Call);
}

void Emitter::branch(BlockId block, BlockId next) {
    const Instruction& instruction = function_[function_[block].terminator()];
    const Fork ways = fork(block, next);
    push_condition(instruction.operands[0], ways.negates, false);
    out_.at(instruction);
    if (ways.jumping.copies.empty()) {
        out_.emit(vm::Opcode::Jz, labels_[ways.jumping.target]);
        return follow(ways.falling, next);
    }
    const Label detour = out_.new_label();
    out_.emit(vm::Opcode::Jz, detour);
    follow(ways.falling, {});
    out_.define(detour);
    follow(ways.jumping, next);
}

void Emitter::follow(const Edge& way, BlockId next) {
    const Writer::Origin terminator = out_.origin();
    emit_copies(way.copies);
    out_.at(terminator);
    if (way.target != next)
        out_.emit(vm::Opcode::Jump, labels_[way.target]);
}

/// A value waits on the stack while a later source still needs what its cell holds, so swaps and
/// rotations need no cell of their own.
void Emitter::emit_copies(std::span<const Copy> copies) {
    std::unordered_map<std::int64_t, std::size_t> last_readers;
    for (std::size_t at = 0; at < copies.size(); ++at)
        forest_.each_read(copies[at].source,
                          [&](ValueId held) { last_readers[cell_of(held)] = at; });
    std::vector<ValueId> waiting;
    for (std::size_t at = 0; at < copies.size(); ++at) {
        const auto [phi, source] = copies[at];
        const std::int64_t cell = cell_of(phi);
        if (is_in_entry_ && is_zero(source) && cell >= 0 && !written_.contains(cell))
            continue;
        if (forest_.role(source) == Role::Inner)
            out_.at(function_[source]);
        push(source);
        if (last_readers[cell] > at)
            waiting.push_back(phi);
        else
            access(Verb::Store, phi);
    }
    for (; !waiting.empty(); waiting.pop_back())
        access(Verb::Store, waiting.back());
}

void Emitter::select(const Instruction& instruction) {
    const Label otherwise = out_.new_label();
    const Label done = out_.new_label();
    push_condition(instruction.operands[0], false, false);
    out_.emit(vm::Opcode::Jz, otherwise);
    push(instruction.operands[1]);
    out_.emit(vm::Opcode::Jump, done);
    out_.define(otherwise);
    push(instruction.operands[2]);
    out_.define(done);
}

} // namespace polyc::stack
