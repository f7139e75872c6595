#include "ir/builder.hpp"

#include <algorithm>

namespace polyc::ir {

Builder::Builder(Module& module, FunctionId function)
    : module_(module), function_(module[function]), position_(function_.position),
      reached_(1, true) {
    assert(function_.blocks.empty());
    begin(new_block());
}

ValueId Builder::emit(Opcode opcode, Type type, SmallList<ValueId> operands, Type element) {
    return function_.append(current_block(), {.opcode = opcode,
                                              .type = type,
                                              .element = element,
                                              .position = position_,
                                              .operands = std::move(operands)});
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
    SmallList<ValueId> operands;
    for (const BlockId predecessor : function_[current_block()].predecessors) {
        const auto way = std::ranges::lower_bound(ways, predecessor, {}, &Incoming::from);
        assert(way != ways.end() && way->from == predecessor);
        operands.push_back(way->value);
    }
    return emit(Opcode::Phi, type, std::move(operands));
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
    operands.append(arguments);
    return emit(Opcode::Call, result, std::move(operands));
}

ValueId Builder::runtime(Routine routine, SmallList<ValueId> arguments) {
    const ValueId value = emit(Opcode::Runtime, info(routine).result(), std::move(arguments));
    function_[value].immediate = static_cast<std::int64_t>(routine);
    return value;
}

void Builder::begin(BlockId block) {
    if (current_)
        jump(block);
    current_ = block;
    layout_.push_back(block);
    function_[block].instructions.reserve(6); // The smallest allocation holds this many.
}

BlockId Builder::current_block() {
    if (!current_)
        begin(new_block());
    return current_;
}

void Builder::terminate(Opcode opcode, SmallList<ValueId> operands,
                        const SmallList<BlockId>& targets) {
    emit(opcode, Type::Void, std::move(operands));
    reached_.resize(function_.blocks.size());
    for (const BlockId target : targets) {
        function_.add_edge(current_, target);
        reached_[target] = reached_[target] || reached_[current_];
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
    function_.reorder_blocks(layout_);
    function_.remove_unreachable_blocks();
}

} // namespace polyc::ir
