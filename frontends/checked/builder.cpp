#include "frontends/checked/builder.hpp"

#include "frontends/checked/comments.hpp"

namespace polyc::checked {

using frontend::Kind;

namespace {

/// Growing an arena copies it, and spare room is paid for too when pages are huge. So this guesses
/// the sizes closely, and a little high: the names in declarations leave room for conversions.
void reserve_nodes(Tree& tree, const frontend::Tree& syntax) {
    std::size_t expressions = 0;
    std::size_t statements = 0;
    std::size_t symbols = 0;
    for (const frontend::NodeRecord& node : syntax.records) {
        if (node.kind >= Kind::Assign && node.kind < Kind::FirstOwn)
            expressions += node.kind != Kind::Group ? 1 : 0;
        else if (node.kind == Kind::Block || node.kind == Kind::Program)
            statements += node.child_count + 1;
        else if (node.kind >= Kind::Variable && node.kind <= Kind::Function)
            ++symbols;
    }
    tree.expressions.reserve(expressions);
    tree.statements.reserve(statements + statements / 8);
    tree.symbols.reserve(symbols);
}

} // namespace

Operation operation_of(frontend::NodeKind kind) {
    switch (kind) {
    case Kind::Identity: return Operation::Identity;
    case Kind::Negate: return Operation::Negate;
    case Kind::Not: return Operation::Not;
    case Kind::And: return Operation::And;
    case Kind::Or: return Operation::Or;
    default:
        // Both lists have the arithmetic and the comparisons in one order.
        assert(frontend::is_arithmetic(kind) || frontend::is_comparison(kind));
        return static_cast<Operation>(kind - Kind::Add);
    }
}

Builder::Builder(const frontend::Tree& syntax, TypeSpeller speller) : syntax_(syntax) {
    const SourceFile& file = syntax.tokens.file;
    tree_.speller = speller;
    tree_.escapes = {syntax.tokens.escape_mark, std::string(syntax.tokens.escape_letters)};
    tree_.scopes.add({{}, {file.position_at(0), file.position_at(file.text().size())}});
    reserve_nodes(tree_, syntax);
}

Expression& Builder::add_blank(Node source, TypeId type) {
    source.prefetch_later_nodes();
    const SourceRange range = source.range();
    const Position position = source.position();
    Expression& added = tree_.expressions.add_blank();
    added.range = range;
    added.position = position;
    added.type = type;
    return added;
}

ExpressionId Builder::text(Node source, std::string bytes) {
    const ExpressionId id = add(source, string_type, Text{tree_.texts.add(std::move(bytes))});
    edit(id).position = source.start();
    return id;
}

ExpressionId Builder::name(Node source, SymbolId symbol) {
    if (!symbol)
        return invalid(source);
    const ExpressionId id = add(source, tree_[symbol].type, Name{symbol, function_});
    edit(symbol).uses.push_back(id);
    return id;
}

ExpressionId Builder::group(Node source, ExpressionId inner) {
    edit(inner).range = source.range();
    return inner;
}

ExpressionId Builder::convert(ExpressionId value, TypeId type) {
    const Expression& operand = tree_[value];
    if (agree(operand.type, type))
        return value;
    return tree_.expressions.add({operand.range, operand.position, type, Convert{value}});
}

ExpressionId Builder::index(Node source, ExpressionId base, ExpressionId index) {
    const bool is_array = types().is_array(type_of(base));
    const bool has_cells = is_array || types().is_pointer(type_of(base));
    const bool is_index_first = tree_[index].range.start < tree_[base].range.start;
    const ExpressionId id = add(source, has_cells ? types().target(type_of(base)) : error_type,
                                Index{base, index, is_index_first});
    if (is_array)
        edit(id).position = source.start();
    return id;
}

ExpressionId Builder::address(Node source, ExpressionId place) {
    mark(place, Access::Share);
    return add(source, types().pointer_to(type_of(place)), Address{place});
}

ExpressionId Builder::call(Node source, ExpressionId callee, SmallList<ExpressionId> arguments,
                           ArgumentOrder order) {
    for (const ExpressionId argument : arguments) {
        if (types().is_passed_by_reference(type_of(argument)))
            mark(argument, Access::Share);
    }
    const SymbolId symbol = tree_.root_symbol(callee);
    const ExpressionId id =
        add(source, types().result(type_of(callee)), Call{std::move(arguments), callee, order});
    if (symbol && tree_[symbol].kind == SymbolKind::Function)
        edit(id).position = source.start();
    return id;
}

ExpressionId Builder::assign(Node source, ExpressionId target, ExpressionId value) {
    mark(target, Access::Write);
    if (const auto* variable = tree_[target].as<Name>())
        name_lambda(value, variable->symbol);
    return add(source, type_of(value), Assign{target, value});
}

void Builder::mark(ExpressionId place, Access access) {
    if (const ExpressionId root = tree_.root_name(place))
        std::get<Name>(edit(root).form).access = access;
}

void Builder::name_lambda(ExpressionId value, SymbolId variable) {
    if (const auto* lambda = tree_[tree_.unconverted(value)].as<Lambda>())
        tree_.functions[lambda->function].name = tree_[variable].name;
}

void Builder::emit(Node source, Statement::Form form) {
    const StatementId id(tree_.statements.size());
    Statement& added = tree_.statements.add_blank();
    added.range = source.range();
    added.form = std::move(form);
    append_blank(emitted_) = id;
    if (const auto* variable = tree_[id].as<Declare>()) {
        // Of several declarations, the symbol points to the one that defines it.
        Symbol& symbol = edit(variable->symbol);
        if (source.range().contains(symbol.position))
            symbol.declaration = id;
        if (variable->value)
            name_lambda(variable->value, variable->symbol);
    }
}

void Builder::close_block(Node source, std::size_t first) {
    Block block{{emitted_.begin() + first, emitted_.end()}};
    emitted_.resize(first);
    emit(source, std::move(block));
}

StatementId Builder::take_last() {
    const StatementId last = emitted_.back();
    emitted_.pop_back();
    return last;
}

SymbolId Builder::add_symbol(SymbolKind kind, Node name, TypeId type) {
    const SymbolId id = tree_.symbols.add(
        {kind, std::string(name.text()), type, scope_, function_, name.position()});
    if (kind == SymbolKind::Parameter)
        tree_.functions[function_].parameters.push_back(id);
    return id;
}

void Builder::begin_scope(Node source) {
    scope_ = tree_.scopes.add({scope_, source.range()});
}

FunctionId Builder::begin(Node source, Function function) {
    begin_scope(source);
    function.parent = function_;
    function.scope = scope_;
    function.range = source.range();
    open_functions_.push_back({source, emitted_.size()});
    return function_ = tree_.functions.add(std::move(function));
}

FunctionId Builder::begin_function(Node source, Node name, SymbolId symbol, TypeId type) {
    begin(source, {std::string(name.text()), type, symbol, {}, {}, {}, name.position()});
    if (tree_[symbol].position == name.position())
        edit(symbol).function = function_;
    return function_;
}

FunctionId Builder::begin_lambda(Node source, TypeId type) {
    return begin(source, {"anonymous", type, {}, {}, {}, {}, source.position()});
}

FunctionId Builder::begin_main(Node source, std::string_view name) {
    const TypeId type = types().function(integer_type, {});
    return tree_.main = begin(source, {std::string(name), type, {}, {}, {}, {}, source.position()});
}

void Builder::end_function(bool has_body) {
    const OpenFunction open = open_functions_.back();
    open_functions_.pop_back();
    const FunctionId id = function_;
    const SymbolId symbol = tree_[id].symbol;
    if (has_body) {
        if (emitted_.size() != open.first_statement + 1 || !tree_[emitted_.back()].is<Block>())
            close_block(open.source, open.first_statement);
        tree_.functions[id].body = take_last();
        if (symbol && tree_[symbol].is_main)
            tree_.main = id;
    }
    end_scope();
    function_ = tree_[id].parent;
    if (!symbol && id != tree_.main)
        return;
    emit(open.source, Define{id});
    if (symbol && tree_[symbol].function == id)
        edit(symbol).declaration = emitted_.back();
}

Tree Builder::finish() {
    tree_.declarations = std::move(emitted_);
    attach_comments(tree_, syntax_.tokens);
    return std::move(tree_);
}

} // namespace polyc::checked
