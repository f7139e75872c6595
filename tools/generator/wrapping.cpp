// 32-bit arithmetic for Ç, whose integers have 64. The low half of a sum, a difference or a product
// depends only on the low halves of its operands, so a tree of them is wrapped once, at its root.
#include "tools/generator/rewrites.hpp"

#include <cmath>
#include <utility>

namespace polyc::generator {
namespace {

constexpr std::int64_t half_range = std::int64_t{1} << 31;
constexpr const char* wrap_name = "wrap";

bool may_wrap(const Expression& expression) {
    return expression.op <= Op::Mul || expression.op == Op::Neg;
}

bool is_wrapped(const Expression& expression) {
    return expression.op == Op::Call && expression.text == wrap_name;
}

double largest_magnitude(const Expression& expression) {
    const auto operand = [&](int number) { return largest_magnitude(expression.operands[number]); };
    switch (expression.op) {
    case Op::Integer: return std::abs(static_cast<double>(expression.number));
    case Op::Add:
    case Op::Sub: return operand(0) + operand(1);
    case Op::Mul: return operand(0) * operand(1);
    case Op::Neg: return operand(0);
    case Op::Rem: return operand(1);
    default: return half_range;
    }
}

void wrap_root(Expression& expression) {
    if (!may_wrap(expression))
        return;
    for (Expression& operand : expression.operands) {
        if (is_wrapped(operand))
            operand = Expression(std::move(operand.operands[0]));
    }
    if (largest_magnitude(expression) >= half_range)
        expression = {Op::Call, expression.type, {expression}, wrap_name};
}

Function wrap_function() {
    const Expression range = integer(2 * half_range);
    const Expression rest = apply(Op::Rem, {variable("x"), range});
    const Expression lifted =
        apply(Op::Rem, {apply(Op::Add, {rest, integer(3 * half_range)}), range});
    const Statement result = {Action::Return, {apply(Op::Sub, {lifted, integer(half_range)})}};
    return {.name = wrap_name,
            .result = Scalar::Int,
            .parameters = {{"x", {Scalar::Int}}},
            .body = {result}};
}

} // namespace

void wrap_to_32_bits(AbstractProgram& program) {
    for (Function& function : program.functions)
        for_each_expression(function, wrap_root);
    for_each_expression(program.main, wrap_root);
    program.functions.insert(program.functions.begin(), wrap_function());
}

} // namespace polyc::generator
