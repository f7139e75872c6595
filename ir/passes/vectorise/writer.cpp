#include "ir/passes/vectorise/writer.hpp"

#include "ir/evaluate.hpp"

namespace polyc::ir::vectoriser {

Writer::Writer(InnerLoop& loop)
    : block(loop.preheader), origin(loop.function[loop.latch].terminator()), loop_(loop),
      function_(loop.function) {}

ValueId Writer::emit(Opcode opcode, Type type, SmallList<ValueId> operands, Type element) {
    Instruction instruction = {.opcode = opcode,
                               .type = type,
                               .element = element,
                               .position = function_[origin].position,
                               .operands = std::move(operands)};
    instruction.set_inlined_call(function_[origin].inlined_call());
    return function_.append(block, std::move(instruction));
}

ValueId Writer::binary(Opcode opcode, ValueId left, ValueId right) {
    const Type type = type_of(left);
    const Type result = !is_comparison(opcode) ? type : is_vector(type) ? mask_of(type) : Type::I32;
    const std::optional<std::int64_t> first = function_.integer_constant(left);
    const std::optional<std::int64_t> second = function_.integer_constant(right);
    if (first && second)
        return function_.constant(result,
                                  evaluate_binary(opcode, type, *first, *second).value_or(0));
    if (first && has(opcode, Commutative))
        return binary(opcode, right, left);
    if (second == 0 && opcode == Opcode::Mul)
        return right;
    if (second == (opcode == Opcode::Mul ? 1 : 0) &&
        (opcode == Opcode::Mul || opcode == Opcode::Add || opcode == Opcode::Sub))
        return left;
    return emit(opcode, result, {left, right});
}

ValueId Writer::convert(Type type, ValueId value) {
    if (const auto constant = function_.integer_constant(value); constant && is_integer(type))
        return function_.constant(type, *constant);
    return type_of(value) == type ? value : emit(Opcode::Convert, type, {value});
}

ValueId Writer::element(Type element, ValueId base, ValueId index) {
    if (function_.integer_constant(index) == 0)
        return base;
    return emit(Opcode::Element, Type::Ptr, {base, index}, element);
}

ValueId Writer::splat(Type vector, ValueId lane) {
    lane = convert(lane_of(vector), lane);
    return is_vector(vector) ? emit(Opcode::Splat, vector, {lane}) : lane;
}

ValueId Writer::in_round(ValueId value, ValueId round) {
    std::unordered_map<std::uint32_t, ValueId> copies;
    return copy_for_round(value, round, copies);
}

ValueId Writer::copy_for_round(ValueId value, ValueId round,
                               std::unordered_map<std::uint32_t, ValueId>& copies) {
    if (!loop_.contains(value))
        return value;
    if (const auto copied = copies.find(value.index); copied != copies.end())
        return copied->second;
    Instruction copy = function_[value];
    if (copy.is(Opcode::Phi)) {
        // A counter takes all the steps so far at once.
        const ValueId step = loop_.step_of(value);
        copy = function_[loop_.next_value(value)];
        copy.operands = {loop_.first_value(value),
                         binary(Opcode::Mul, convert(type_of(step), round), step)};
    } else {
        for (ValueId& operand : copy.operands)
            operand = copy_for_round(operand, round, copies);
    }
    const ValueId first = copy.operands[0];
    const ValueId last = copy.operands.back();
    switch (copy.opcode) {
    case Opcode::Element: return copies[value.index] = element(copy.element, first, last);
    case Opcode::Convert: return copies[value.index] = convert(copy.type, first);
    case Opcode::Neg: return copies[value.index] = binary(Opcode::Mul, first, -1);
    default: return copies[value.index] = binary(copy.opcode, first, last);
    }
}

ValueId Writer::distance(ValueId from, ValueId to) {
    if (type_of(from) == Type::Ptr)
        return emit(Opcode::Difference, Type::I32, {to, from}, Type::I8);
    return binary(Opcode::Sub, to, from);
}

ValueId Writer::step_of(ValueId value) {
    const std::optional<Linear> form = loop_.linear(value);
    if (form && form->step) {
        const Type type = type_of(value) == Type::Ptr ? Type::I32 : type_of(value);
        return function_.constant(type, static_cast<std::int64_t>(*form->step));
    }
    const ValueId first = in_round(value, i32(0));
    return distance(first, in_round(value, i32(1)));
}

void Writer::jump(BlockId target) {
    emit(Opcode::Jump, Type::Void, {});
    function_.add_edge(block, target);
}

ValueId Writer::branch(ValueId condition, BlockId if_true, BlockId if_false) {
    function_.add_edge(block, if_true);
    function_.add_edge(block, if_false);
    return emit(Opcode::Branch, Type::Void, {condition});
}

} // namespace polyc::ir::vectoriser
