#include "ir/builder.hpp"

#include <algorithm>

namespace polyc::ir {

Builder::Builder(Module& module, FunctionId function)
    : module_(module), function_(module[function]), position_(function_.position), reached_(1, 1) {
    assert(function_.blocks.empty());
    begin(new_block());
}

/// The instruction is filled in where it will stay, which is several times faster than to copy it.
[[gnu::always_inline]] inline ValueId
Builder::emit(Opcode opcode, Type type, std::initializer_list<ValueId> operands, Type element) {
    const BlockId block = current_ ? current_ : current_block();
    const ValueId value(function_.values.size());
    Instruction& added = function_.values.add_blank();
    added.opcode = opcode;
    added.type = type;
    added.element = element;
    added.position = position_;
    added.block = block;
    for (const ValueId operand : operands)
        added.operands.push_back(operand);
    append_blank(function_[block].instructions) = value;
    return value;
}

ValueId Builder::parameter(Type type, std::string_view name) {
    return function_.add_parameter(type, intern(name), position_);
}

ValueId Builder::slot(Type element, std::int64_t count, std::string_view name) {
    return function_.add_slot(element, count, intern(name), position_);
}

ValueId Builder::binary(Opcode opcode, ValueId left, ValueId right) {
    assert(type_of(left) == type_of(right));
    return emit(opcode, is_comparison(opcode) ? Type::I32 : type_of(left), {left, right});
}

ValueId Builder::negate(ValueId value) {
    return emit(Opcode::Neg, type_of(value), {value});
}

ValueId Builder::convert(Type type, ValueId value) {
    return type_of(value) == type ? value : emit(Opcode::Convert, type, {value});
}

ValueId Builder::phi(Type type, std::span<const Incoming> incoming) {
    std::vector<Incoming> ways(incoming.begin(), incoming.end());
    std::ranges::sort(ways, {}, &Incoming::from);
    const ValueId value = emit(Opcode::Phi, type, {});
    for (const BlockId predecessor : function_[current_block()].predecessors) {
        const auto way = std::ranges::lower_bound(ways, predecessor, {}, &Incoming::from);
        assert(way != ways.end() && way->from == predecessor);
        function_[value].operands.push_back(way->value);
    }
    return value;
}

ValueId Builder::element(Type element, ValueId base, ValueId index) {
    return emit(Opcode::Element, Type::Ptr, {base, index}, element);
}

ValueId Builder::difference(Type element, ValueId left, ValueId right) {
    return emit(Opcode::Difference, Type::I32, {left, right}, element);
}

ValueId Builder::bound(ValueId index, ValueId limit, std::string_view array) {
    const ValueId value = binary(Opcode::Bound, index, limit);
    function_[value].name = intern(array);
    return value;
}

ValueId Builder::load(Type type, ValueId address) {
    return emit(Opcode::Load, type, {address});
}

void Builder::store(ValueId address, ValueId value) {
    emit(Opcode::Store, Type::Void, {address, value});
}

void Builder::clear(Type element, ValueId address, ValueId count) {
    emit(Opcode::Clear, Type::Void, {address, count}, element);
}

ValueId Builder::allocate(Type element, ValueId count, std::string_view name) {
    const ValueId value = emit(Opcode::Allocate, Type::Ptr, {count}, element);
    function_[value].name = intern(name);
    return value;
}

ValueId Builder::call(Type result, ValueId callee, std::span<const ValueId> arguments) {
    SmallList<ValueId> operands = {callee};
    operands.append(arguments); // First, as they may be those of an instruction that will move.
    const ValueId value = emit(Opcode::Call, result, {});
    function_[value].operands = std::move(operands);
    return value;
}

ValueId Builder::runtime(Routine routine, SmallList<ValueId> arguments) {
    const ValueId value = emit(Opcode::Runtime, info(routine).result(), {});
    function_[value].operands = std::move(arguments);
    function_[value].immediate = static_cast<std::int64_t>(routine);
    return value;
}

void Builder::begin(BlockId block) {
    if (current_)
        jump(block);
    current_ = block;
    layout_.push_back(block);
    function_[block].instructions.reserve(14); // Most blocks then never grow.
}

BlockId Builder::current_block() {
    if (!current_)
        begin(new_block());
    return current_;
}

void Builder::terminate(Opcode opcode, std::initializer_list<ValueId> operands,
                        std::initializer_list<BlockId> targets) {
    emit(opcode, Type::Void, operands);
    if (reached_.size() < function_.blocks.size())
        reached_.resize(2 * function_.blocks.size());
    for (const BlockId target : targets) {
        function_.add_edge(current_, target);
        reached_[target] |= reached_[current_];
    }
    current_ = {};
}

void Builder::jump(BlockId target) {
    terminate(Opcode::Jump, {}, {target});
}

void Builder::branch(ValueId condition, BlockId if_true, BlockId if_false) {
    // Deciding `while (1)` here keeps is_reachable from seeing a way out of it.
    if (const auto known = function_.integer_constant(condition); known || if_true == if_false)
        jump(known == 0 ? if_false : if_true);
    else
        terminate(Opcode::Branch, {condition}, {if_true, if_false});
}

void Builder::return_value(ValueId value) {
    terminate(Opcode::Return, {value}, {});
}

void Builder::return_void() {
    terminate(Opcode::Return, {}, {});
}

void Builder::finish() {
    if (current_ && function_.result == Type::Void)
        return_void();
    else if (current_)
        return_value(zero(function_.result));
    const bool are_all_reached =
        std::ranges::all_of(layout_, [&](BlockId block) { return is_reached(block); });
    function_.reorder_blocks(layout_);
    if (!are_all_reached)
        function_.remove_unreachable_blocks();
}

} // namespace polyc::ir
