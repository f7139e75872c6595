// The walk over the function, and the instructions that steer control.
#include "backends/x86/debug/stand_ins.hpp"
#include "backends/x86/parallel_move.hpp"
#include "backends/x86/select/vector.hpp"
#include "backends/x86/stages.hpp"
#include "ir/vectors.hpp"
#include "support/prefetch.hpp"

#include <algorithm>

namespace polyc::x86 {

void select_instructions(ModuleContext& context, ir::FunctionId source, Function& function) {
    Selector(context, source, function).run();
}

Selector::Selector(ModuleContext& context, ir::FunctionId source, Function& function)
    : context_(context), symbols_(context.symbols), target_(context.target),
      source_(context.module[source]), convention_(context.convention_of(source)),
      function_(function), registers_(source_.values.size()), use_counts_(source_.values.size()),
      epochs_(source_.values.size()), slots_(source_.values.size()), loops_(source_.blocks.size()) {
}

void Selector::run() {
    code_.reserve(64);
    group_starts_.reserve(64);
    survey();
    for (std::size_t at = function_.blocks.size(); at-- > 0;)
        select_block(BlockId(at));
}

void Selector::survey() {
    for (const ValueId value : source_.slots) {
        const ir::Instruction& slot = source_[value];
        slots_[value] =
            function_.slots.add({slot.immediate * ir::size_of(slot.element), slot.name, value});
    }
    function_.registers.reserve(physical_count + source_.values.size());
    std::uint32_t epoch = 0;
    for (const Block& block : function_.blocks) {
        if (!block.source)
            continue;
        loops_[block.source] = block.loop;
        for (const ValueId value : source_[block.source].instructions) {
            const ir::Instruction& instruction = source_[value];
            prefetch_after(&instruction);
            epochs_[value] = epoch;
            epoch += has(instruction.opcode, ir::Writes | ir::Terminator) ? 1 : 0;
            for (const ValueId used : instruction.operands)
                ++use_counts_[used];
        }
    }
}

void Selector::select_block(BlockId block) {
    block_ = block;
    code_.clear();
    group_starts_.clear();
    const auto backwards = [&](const auto& select_one) {
        append_blank(group_starts_) = code_.size();
        select_one();
    };

    if (const ir::BlockId source = function_[block].source) {
        const std::vector<ValueId>& values = source_[source].instructions;
        for (auto value = values.rbegin(); value != values.rend(); ++value) {
            if (!registers_[*value] && !source_.has_effect(source_[*value]))
                continue;
            index_ = values.rend() - value - 1;
            backwards([&] { select(*value); });
            if (may_fail(source_[*value]) || !folded_loads_.empty())
                blame(*value, group_starts_.back());
        }
    } else {
        const ir::BlockId from = function_[function_[block].predecessors[0]].source;
        current_ = source_[from].terminator();
        position_ =
            context_.options.dwarf ? debug::stand_in_for(current_) : source_[current_].position;
        backwards([&] { copy_phis(from, function_[function_[block].successors[0]].source); });
    }
    if (block == entry_block)
        backwards([&] { receive_parameters(); });

    std::vector<Instruction>& in_order = function_[block].instructions;
    in_order.reserve(code_.size() + 2); // There is then room for a move or two.
    std::size_t end = code_.size();
    for (auto start = group_starts_.rbegin(); start != group_starts_.rend(); ++start) {
        for (std::size_t at = *start; at < end; ++at)
            in_order.push_back(code_[at]);
        end = *start;
    }
}

void Selector::select(ValueId value) {
    const ir::Instruction& instruction = source_[value];
    current_ = value;
    position_ = context_.options.dwarf ? debug::stand_in_for(value) : instruction.position;
    if (works_on_vectors(source_, instruction))
        return VectorSelector(*this, value).select();
    switch (info(instruction.opcode).shape) {
        using enum ir::Shape;
    case Arithmetic:
    case Integer: return select_arithmetic(value);
    case Negation: return select_negation(value);
    case Comparison: return select_comparison(value);
    case Conversion: return select_conversion(value);
    case Selection: return select_selection(value);
    case Offset: emit(Operation::Lea, 4, register_of(value), address_of(value, true)); return;
    case Distance: return select_difference(value);
    case Load: return select_load(value);
    case Store: return select_store(operand(value, 0), operand(value, 1));
    case Fill: return select_clear(value);
    case Allocation: return select_allocate(value);
    case Call:
    case Routine: return select_call(value);
    case Jump: return copy_phis(instruction.block, source_[instruction.block].successors[0]);
    case Branch: return select_branch(operand(value, 0));
    case Return: return select_return(value);
    case Stop:
        emit(Operation::Move, 4, memory(sp, -distance_to_guard), immediate(0));
        emit(Operation::Trap, 4);
        return;
    case Merge: // The predecessors write a phi.
    case Leaf:
    case Vector:
    case Transient: return;
    }
}

void Selector::select_branch(ValueId condition) {
    const Condition taken = set_flags(condition, true);
    emit(Operation::Branch, 4).condition = taken;
}

/// Ends a block with the copies for an edge, and the jump.
void Selector::copy_phis(ir::BlockId from, ir::BlockId to) {
    const std::span<const ValueId> phis = source_.phis(to);
    const std::size_t way = phis.empty() ? 0 : source_[to].predecessors.index_of(from);
    const auto is_constant = [&](ValueId value) {
        return is_leaf(source_[value].opcode) && !source_[value].is(Opcode::Parameter);
    };

    std::vector<Move> moves;
    for (const ValueId phi : phis) {
        if (is_constant(operand(phi, way)))
            continue;
        moves.push_back({register_of(phi), register_of(operand(phi, way))});
        if (is_pair(type_of(phi)))
            moves.push_back({high(moves.back().to).base, high(moves.back().from).base});
    }
    for (const Move& step : sequentialise(moves)) {
        const RegisterInfo kind = function_.registers[step.to];
        const Operation copy = kind.bank == Bank::Real ? Operation::MoveReal : Operation::Move;
        const Register saved = step.is_swap ? function_.registers.add(kind) : Register();
        if (saved)
            emit(copy, kind.size, saved, step.to);
        emit(copy, kind.size, step.to, step.from);
        if (saved)
            emit(copy, kind.size, step.from, saved);
    }
    for (const ValueId phi : phis) {
        if (is_constant(operand(phi, way)))
            move_into(register_of(phi), operand(phi, way));
    }
    emit(Operation::Jump, 4);
}

} // namespace polyc::x86
