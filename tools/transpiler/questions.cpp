// Answers simple questions about the nodes of a draft.
#include "frontends/checked/constants.hpp"
#include "tools/transpiler/draft.hpp"

namespace polyc::transpiler {

const Statements& Draft::inside(StatementId block) const {
    return block ? std::get<Block>(tree[block].form).statements : nothing_;
}

SymbolId Draft::symbol_of(ExpressionId id) const {
    const auto* use = tree[id].as<Name>();
    return use != nullptr ? use->symbol : SymbolId();
}

const Assign* Draft::assignment_of(StatementId id) const {
    const auto* statement = tree[id].as<Evaluate>();
    return statement != nullptr ? tree[statement->expression].as<Assign>() : nullptr;
}

std::optional<std::int64_t> Draft::integer_of(ExpressionId id) const {
    const auto* literal = tree[id].as<Constant>();
    if (literal == nullptr || !is_integral(type_of(id)))
        return std::nullopt;
    return literal->bits;
}

bool Draft::is_constant(ExpressionId id) const {
    const Expression& inner = tree[tree.unconverted(id)];
    if (const auto* elements = inner.as<Elements>())
        return std::ranges::all_of(elements->values, [&](auto part) { return is_constant(part); });
    if (const auto* use = inner.as<Name>())
        return tree[use->symbol].kind == SymbolKind::Function;
    return inner.is<Constant>() || inner.is<Text>() || inner.is<Lambda>() ||
           (!find_variable_part(tree, id) && evaluate(tree, id));
}

bool Draft::is_test(ExpressionId id) const {
    if (const auto* operation = tree[id].as<Binary>())
        return !is_arithmetic(operation->operation);
    const auto* unary = tree[id].as<Unary>();
    return unary != nullptr && unary->operation == Operation::Not;
}

bool Draft::mentions(ExpressionId id, SymbolId symbol) const {
    return any_expression(tree, id, [&](const Expression& part) {
        return part.is<Name>() && part.as<Name>()->symbol == symbol;
    });
}

bool Draft::mentions(StatementId id, SymbolId symbol) const {
    return any_statement(tree, id, [&](const Statement& statement) {
        return std::ranges::any_of(operands_of(statement),
                                   [&](ExpressionId part) { return mentions(part, symbol); });
    });
}

bool Draft::can_complete(StatementId id) const {
    const Statement& statement = tree[id];
    const auto completes = [&](StatementId child) { return can_complete(child); };
    if (statement.is<Block>())
        return std::ranges::all_of(inside(id), completes);
    if (const auto* choice = statement.as<If>())
        return !choice->otherwise || std::ranges::any_of(children_of(statement), completes);
    if (const auto* loop = statement.as<Loop>())
        return integer_of(loop->condition).value_or(0) == 0 || has_break(loop->body);
    return !statement.is<Break>() && !statement.is<Continue>() && !statement.is<Return>();
}

bool Draft::has_jump(StatementId id, std::uint32_t level, bool is_break) const {
    const Statement& statement = tree[id];
    if (const auto* jump = statement.as<Break>())
        return is_break && jump->level == level;
    if (const auto* jump = statement.as<Continue>())
        return !is_break && jump->level == level;
    const std::uint32_t inner = level + (statement.is<Loop>() || statement.is<Sweep>() ? 1 : 0);
    return std::ranges::any_of(children_of(statement),
                               [&](StatementId child) { return has_jump(child, inner, is_break); });
}

std::vector<FunctionId> Draft::functions() const {
    std::vector<FunctionId> found;
    for (const StatementId declaration : tree.declarations)
        collect_functions(declaration, found);
    for (std::size_t next = 0; next < found.size(); ++next)
        collect_functions(tree[found[next]].body, found);
    return found;
}

void Draft::collect_functions(StatementId id, std::vector<FunctionId>& found) const {
    each_statement(id, [&](StatementId statement) {
        const auto* definition = tree[statement].as<Define>();
        if (definition != nullptr && tree[definition->function].body)
            found.push_back(definition->function);
    });
    each_expression(id, [&](ExpressionId expression) {
        if (const auto* lambda = tree[expression].as<Lambda>())
            found.push_back(lambda->function);
    });
}

void Draft::each_statement(StatementId id, const std::function<void(StatementId)>& visit) const {
    visit(id);
    for (const StatementId child : children_of(tree[id]))
        each_statement(child, visit);
}

void Draft::each_expression(ExpressionId id, const std::function<void(ExpressionId)>& visit) const {
    visit(id);
    for (const ExpressionId operand : operands_of(tree[id]))
        each_expression(operand, visit);
}

void Draft::each_expression(StatementId id, const std::function<void(ExpressionId)>& visit) const {
    each_statement(id, [&](StatementId statement) {
        for (const ExpressionId operand : operands_of(tree[statement]))
            each_expression(operand, visit);
    });
}

} // namespace polyc::transpiler
