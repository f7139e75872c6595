// Goes over the children of any node, so that an analysis need only name the nodes it cares about.
// None of these enters the body of a nested function or of a lambda.
#pragma once

#include "frontends/checked/tree.hpp"

namespace polyc::checked {

/// The expressions directly inside a node, in the order of their fields.
SmallList<ExpressionId> operands_of(const Expression& expression);
SmallList<ExpressionId> operands_of(const Statement& statement);

/// The statements directly inside a statement.
SmallList<StatementId> children_of(const Statement& statement);

/// Whether `test` holds for an expression or for any inside it.
template <class Test>
bool any_expression(const Tree& tree, ExpressionId id, const Test& test) {
    return test(tree[id]) || std::ranges::any_of(operands_of(tree[id]), [&](ExpressionId operand) {
               return any_expression(tree, operand, test);
           });
}

/// Whether `test` holds for a statement or for any inside it.
template <class Test>
bool any_statement(const Tree& tree, StatementId id, const Test& test) {
    return test(tree[id]) || std::ranges::any_of(children_of(tree[id]), [&](StatementId child) {
               return any_statement(tree, child, test);
           });
}

} // namespace polyc::checked
