#include "tools/generator/program.hpp"

#include <utility>

namespace polyc::generator {
namespace {

Type arithmetic_type(Type left, Type right) {
    if (left.shape != Shape::Value)
        return right.shape == Shape::Value ? Type{left.scalar, Shape::Reference}
                                           : Type{Scalar::Int};
    return right.scalar == Scalar::Real || left.scalar == Scalar::Byte ? right : left;
}

Type type_of(Op op, Type first, Type last) {
    if (op <= Op::Neg)
        return arithmetic_type(first, last);
    switch (op) {
    case Op::Element:
        return {first.scalar, first.shape == Shape::Matrix ? Shape::Array : Shape::Value};
    case Op::Invoke: return {result_of(first.scalar)};
    case Op::Choice: return last;
    case Op::Address: return {first.scalar, Shape::Reference};
    case Op::Store: return first;
    default: return {Scalar::Bool};
    }
}

} // namespace

Expression integer(std::int64_t value) {
    return {.op = Op::Integer, .type = {Scalar::Int}, .number = value};
}

Expression variable(std::string name, Type type) {
    return {.op = Op::Variable, .type = type, .text = std::move(name)};
}

Expression apply(Op op, std::vector<Expression> operands) {
    const Type type = type_of(op, operands.front().type, operands.back().type);
    return {op, type, std::move(operands)};
}

Statement assign(Expression place, Expression value) {
    return {Action::Assign, {std::move(place), std::move(value)}};
}

Statement print(Expression value) {
    return {Action::Print, {std::move(value)}};
}

Statement when(Expression condition, Block body, Block otherwise) {
    return {Action::If, {std::move(condition)}, 0, std::move(body), std::move(otherwise)};
}

Expression loop_condition(const Statement& loop) {
    Expression in_range = apply(loop.number > 0 ? Op::Le : Op::Ge, {loop.parts[0], loop.parts[2]});
    if (loop.number > 0 && loop.parts[2].op == Op::Integer)
        in_range = apply(Op::Lt, {loop.parts[0], integer(loop.parts[2].number + 1)});
    if (loop.exit_flag.empty())
        return in_range;
    return apply(Op::And, {apply(Op::Eq, {variable(loop.exit_flag), integer(0)}), in_range});
}

Statement loop_step(const Statement& loop) {
    const Expression& counter = loop.parts[0];
    Statement step = assign(counter, apply(loop.number > 0 ? Op::Add : Op::Sub,
                                           {counter, integer(std::abs(loop.number))}));
    if (loop.exit_flag.empty())
        return step;
    return when(apply(Op::Eq, {variable(loop.exit_flag), integer(0)}), {step});
}

} // namespace polyc::generator
