// Constant expressions: the initial values of globals, and the steps whose direction is known.
#include "frontends/ist/program.hpp"
#include "ir/evaluate.hpp"

namespace polyc::ist {
namespace {

using Bits = std::optional<std::int64_t>;

/// As its own type.
Bits evaluate(const Program& program, Node expression) {
    const TypeId type = program.type_of(expression);
    const auto operand = [&](std::size_t at, TypeId as) {
        return evaluate_constant(program, expression[at], as);
    };
    switch (expression.kind()) {
    case Kind::Integer:
    case Kind::Real: return expression.integer();
    case Kind::SizeOf: return ir::size_of(ir_type(program.type_of(expression[0])));
    case Kind::Group:
    case Kind::Identity: return operand(0, type);
    case Kind::Negate:
    case Kind::Not: {
        const Bits value = operand(0, type);
        if (!value)
            return value;
        return expression.is(Kind::Not) ? *value == 0
                                        : ir::evaluate_negation(ir_type(type), *value);
    }
    case Kind::And:
    case Kind::Or: {
        Bits value = operand(0, type);
        if (value && (*value != 0) == expression.is(Kind::And))
            value = operand(1, type);
        return value ? Bits(*value != 0) : value;
    }
    default: {
        const TypeId wider = program.type_of(expression[0]) == real_type
                                 ? real_type
                                 : program.type_of(expression[1]);
        const Bits left = operand(0, wider);
        const Bits right = operand(1, wider);
        if (!left || !right)
            return std::nullopt;
        return ir::evaluate_binary(frontend::opcode_of(expression.kind()), ir_type(wider), *left,
                                   *right);
    }
    }
}

} // namespace

std::optional<Node> find_variable_part(Node expression) {
    switch (expression.kind()) {
    case Kind::Integer:
    case Kind::Real:
    case Kind::SizeOf: return std::nullopt;
    case Kind::Group:
    case Kind::Identity:
    case Kind::Negate:
    case Kind::Not:
    case Kind::And:
    case Kind::Or: break;
    default:
        if (!frontend::is_arithmetic(expression.kind()) &&
            !frontend::is_comparison(expression.kind()))
            return expression;
    }
    for (const Node operand : expression) {
        if (const std::optional<Node> part = find_variable_part(operand))
            return part;
    }
    return std::nullopt;
}

Bits evaluate_constant(const Program& program, Node expression, TypeId type) {
    const Bits value = evaluate(program, expression);
    if (!value || program.type_of(expression) == type)
        return value;
    return ir::evaluate_conversion(ir::Type::F64, ir::Type::I32, *value);
}

} // namespace polyc::ist
