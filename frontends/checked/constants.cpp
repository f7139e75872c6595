#include "frontends/checked/constants.hpp"

#include "frontends/checked/walk.hpp"
#include "ir/evaluate.hpp"

namespace polyc::checked {
namespace {

using Bits = std::optional<std::int64_t>;

bool can_be_constant(TypeId type) {
    return is_number(type) || type == boolean_type;
}

Bits evaluate_unary(const Tree& tree, const Unary& unary) {
    const Bits value = evaluate(tree, unary.operand);
    if (!value || unary.operation == Operation::Identity)
        return value;
    if (unary.operation == Operation::Not)
        return *value == 0;
    return ir::evaluate_negation(ir_type(tree.type_of(unary.operand)), *value);
}

Bits evaluate_binary(const Tree& tree, const Binary& binary) {
    const Bits left = evaluate(tree, binary.left);
    if (!left)
        return left;
    if (is_logical(binary.operation) && (*left != 0) == (binary.operation == Operation::Or))
        return *left != 0;
    const Bits right = evaluate(tree, binary.right);
    if (!right)
        return right;
    if (is_logical(binary.operation))
        return *right != 0;
    return ir::evaluate_binary(opcode_of(binary.operation), ir_type(tree.type_of(binary.left)),
                               *left, *right);
}

} // namespace

Bits evaluate(const Tree& tree, ExpressionId id) {
    const Expression& expression = tree[id];
    if (!can_be_constant(expression.type))
        return std::nullopt;
    if (const auto* constant = expression.as<Constant>())
        return constant->bits;
    if (const auto* unary = expression.as<Unary>())
        return evaluate_unary(tree, *unary);
    if (const auto* binary = expression.as<Binary>())
        return evaluate_binary(tree, *binary);
    if (const auto* size = expression.as<SizeOf>())
        return ir::size_of(ir_type(tree.type_of(size->operand)));
    if (const auto* conversion = expression.as<Convert>()) {
        if (const Bits value = evaluate(tree, conversion->operand)) {
            return ir::evaluate_conversion(ir_type(expression.type),
                                           ir_type(tree.type_of(conversion->operand)), *value);
        }
    }
    return std::nullopt;
}

ExpressionId find_variable_part(const Tree& tree, ExpressionId id) {
    const Expression& expression = tree[id];
    if (expression.is<Constant>() || expression.is<SizeOf>())
        return can_be_constant(expression.type) ? ExpressionId() : id;
    if (!expression.is<Unary>() && !expression.is<Binary>() && !expression.is<Convert>())
        return id;
    for (const ExpressionId operand : operands_of(expression)) {
        if (const ExpressionId part = find_variable_part(tree, operand))
            return part;
    }
    return {};
}

} // namespace polyc::checked
