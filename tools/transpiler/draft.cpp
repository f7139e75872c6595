// Makes the nodes and the symbols of a draft, and keeps what the user is to be told.
#include "tools/transpiler/draft.hpp"

#include <fmt/core.h>

namespace polyc::transpiler {
namespace {

void keep_first(std::map<std::string, Position>& remarks, std::string message, Position position) {
    Position& first = remarks[std::move(message)];
    if (position && (!first || position < first))
        first = position;
}

} // namespace

Operation opposite(Operation comparison) {
    using enum Operation;
    constexpr std::array opposites = {NotEqual, Equal, GreaterEqual, Greater, LessEqual, Less};
    return opposites[static_cast<int>(comparison) - static_cast<int>(Equal)];
}

template <class Key, class Node>
Key Draft::Growth<Key, Node>::add(IdVector<Key, Node>& arena, Node node) {
    if (arena.size() >= room) {
        room = 2 * arena.size() + 256;
        IdVector<Key, Node> larger;
        larger.reserve(room);
        for (const Node& old : arena)
            larger.add(old);
        retired.push_back(std::exchange(arena, std::move(larger)));
    }
    return arena.add(std::move(node));
}

Draft::Draft(Tree checked, const Target& wanted) : tree(std::move(checked)), target(wanted) {
    const auto is_long = [](const Expression& expression) { return expression.type == long_type; };
    if (std::ranges::any_of(tree.expressions, is_long) ||
        (tree.main && result_of(tree.main) == long_type))
        integer = long_type;
}

ExpressionId Draft::add(TypeId type, Expression::Form form) {
    return expression_growth_.add(tree.expressions, {here, here.start, type, std::move(form)});
}

ExpressionId Draft::like(ExpressionId old, Expression::Form form, TypeId type) {
    const Expression& model = tree[old];
    return expression_growth_.add(
        tree.expressions, {model.range, model.position, type ? type : model.type, std::move(form)});
}

ExpressionId Draft::number(std::int64_t value, TypeId type) {
    return add(type, Constant{value});
}

ExpressionId Draft::text(std::string bytes) {
    return add(string_type, Text{tree.texts.add(std::move(bytes))});
}

ExpressionId Draft::zero(TypeId type) {
    if (type == string_type || types().is_buffer(type))
        return text("");
    return number(0, is_number(type) || type == boolean_type ? type : null_type);
}

ExpressionId Draft::name(SymbolId symbol) {
    return add(tree[symbol].type, Name{symbol, function});
}

ExpressionId Draft::cell(ExpressionId base, ExpressionId index) {
    return add(types().target(type_of(base)), Index{base, index, target.is_index_first});
}

ExpressionId Draft::address(ExpressionId place) {
    const auto* first = tree[place].as<Index>();
    if (first != nullptr && integer_of(first->index) == 0 &&
        types().is_pointer(type_of(first->base)))
        return first->base;
    return add(types().pointer_to(type_of(place)), Address{place});
}

ExpressionId Draft::binary(Operation operation, ExpressionId left, ExpressionId right) {
    return add(is_arithmetic(operation) ? type_of(left) : boolean_type,
               Binary{operation, left, right});
}

ExpressionId Draft::negation(ExpressionId condition) {
    using enum Operation;
    if (const auto value = integer_of(condition))
        return truth(*value == 0);
    if (const auto* unary = tree[condition].as<Unary>(); unary && unary->operation == Not)
        return unary->operand;
    if (const auto* test = tree[condition].as<Binary>()) {
        // A NaN is neither less than a real nor at least that real.
        const bool is_equality = test->operation == Equal || test->operation == NotEqual;
        if (is_equality || (is_comparison(test->operation) && type_of(test->left) != real_type))
            return like(condition, Binary{opposite(test->operation), test->left, test->right});
        if (is_logical(test->operation) && has(Feature::AllComparisons)) {
            const ExpressionId left = negation(test->left);
            const Operation dual = test->operation == And ? Or : And;
            return like(condition, Binary{dual, left, negation(test->right)});
        }
    }
    return like(condition, Unary{Not, condition}, boolean_type);
}

ExpressionId Draft::call(SymbolId callee, const Expressions& arguments) {
    return add(types().result(tree[callee].type),
               Call{SmallList<ExpressionId>(arguments), name(callee)});
}

ExpressionId Draft::retyped(ExpressionId id) {
    const Expression& node = tree[id];
    TypeId type = node.type;
    if (const auto* use = node.as<Name>())
        type = tree[use->symbol].type;
    else if (const auto* element = node.as<Index>())
        type = types().target(type_of(element->base));
    else if (const auto* pointer = node.as<Address>())
        type = types().pointer_to(type_of(pointer->place));
    else if (const auto* invocation = node.as<Call>())
        type = types().result(type_of(invocation->callee));
    return type == node.type ? id : like(id, node.form, type);
}

StatementId Draft::add(Statement::Form form) {
    return statement_growth_.add(tree.statements, {here, {}, std::move(form)});
}

StatementId Draft::like(StatementId old, Statement::Form form) {
    return statement_growth_.add(tree.statements,
                                 {tree[old].range, tree[old].comments, std::move(form)});
}

StatementId Draft::block(Statements statements) {
    return statement_growth_.add(tree.statements, {{}, {}, Block{std::move(statements)}});
}

StatementId Draft::assign(ExpressionId place, ExpressionId value) {
    return add(Evaluate{add(type_of(place), Assign{place, value})});
}

StatementId Draft::when(ExpressionId condition, Statements body, Statements otherwise) {
    const StatementId first = block(std::move(body));
    return add(
        If{{{condition, first}}, otherwise.empty() ? StatementId() : block(std::move(otherwise))});
}

StatementId Draft::declare(SymbolId variable, ExpressionId value) {
    return statement_growth_.add(tree.statements,
                                 {{here.start, here.start}, {}, Declare{variable, value}});
}

SymbolId Draft::add_variable(std::string words, TypeId type) {
    const SymbolId id = tree.symbols.add(
        {SymbolKind::Variable, std::move(words), type, file_scope, function, here.start});
    invented.insert(id);
    return id;
}

FunctionId Draft::add_function(std::string words, TypeId result, std::vector<SymbolId> parameters) {
    const SymbolId symbol =
        tree.symbols.add({SymbolKind::Function, words, {}, file_scope, {}, here.start});
    invented.insert(symbol);
    const FunctionId id = tree.functions.add(
        {std::move(words), {}, symbol, {}, file_scope, here, here.start, std::move(parameters)});
    tree.symbols[symbol].function = id;
    update_type(id, result);
    return id;
}

void Draft::update_type(FunctionId id, TypeId result) {
    std::vector<TypeId> parameters;
    for (const SymbolId parameter : tree[id].parameters)
        parameters.push_back(tree[parameter].type);
    Function& changed = tree.functions[id];
    changed.type = types().function(result ? result : result_of(id), parameters);
    if (changed.symbol)
        tree.symbols[changed.symbol].type = changed.type;
}

void Draft::refuse(Position position, std::string_view lack) {
    keep_first(refusals, fmt::format("{} {}", target.title, lack), position);
}

void Draft::note(Position position, std::string_view remark) {
    keep_first(notes, fmt::format("{} {}", target.title, remark), position);
}

void Draft::differs(Position position, std::string_view difference, std::string_view consequence) {
    const std::string message = fmt::format("{}, {}", difference, consequence);
    if (is_exact)
        refuse(position, message);
    else
        note(position, message);
}

} // namespace polyc::transpiler
