#include "frontends/common/checker.hpp"

namespace polyc::frontend {

Checker::Checker(const Tree& syntax, const TranslationOptions& options, Diagnostics& diagnostics,
                 checked::TypeSpeller speller)
    : Builder(syntax, speller), syntax_(syntax), is_strict_(options.strict),
      diagnostics_(diagnostics), names_(syntax, tree(), diagnostics) {}

checked::Tree Checker::check_file() {
    check_program(syntax_.root());
    return finish();
}

void Checker::check_statements(Node parent) {
    for (const Node statement : parent) {
        if (statement.is(Kind::Error))
            emit(statement, checked::Invalid());
        else
            check_statement(statement);
    }
}

void Checker::check_block(Node block) {
    open_scope(block);
    emit_block(block, [&] { check_statements(block); });
    close_scope();
}

StatementId Checker::check_body(Node body) {
    return gather(body, [&] { check_statement(body); });
}

StatementId Checker::check_loop_body(Node body) {
    ++loop_depth_;
    const StatementId checked = check_body(body);
    --loop_depth_;
    return checked;
}

void Checker::check_if(Node statement) {
    checked::If choice;
    Parts parts(statement);
    while (parts.rest().size() >= 2) {
        const ExpressionId condition = check_condition(parts.next());
        choice.arms.push_back({condition, check_body(parts.next())});
    }
    if (const Node otherwise = parts.next())
        choice.otherwise = check_body(otherwise);
    emit(statement, std::move(choice));
}

void Checker::check_while(Node statement) {
    const WhileParts loop{statement};
    emit(statement, checked::Loop{.condition = check_condition(loop.condition),
                                  .body = check_loop_body(loop.body)});
}

void Checker::check_jump(Node jump) {
    const Node written = operand_of(jump);
    const auto level = static_cast<std::uint32_t>(written ? written.integer() : 1);
    check_loop_level(jump, level, loop_depth_, diagnostics_);
    if (jump.is(Kind::Break))
        emit(jump, checked::Break{level});
    else
        emit(jump, checked::Continue{level});
}

void Checker::open_scope(Node source) {
    begin_scope(source);
    names_.open();
}

void Checker::close_scope() {
    names_.close();
    end_scope();
}

SymbolId Checker::declare(SymbolKind kind, Node name, TypeId type) {
    const SymbolId symbol = add_symbol(kind, name, type);
    names_.introduce(name, symbol);
    return symbol;
}

ExpressionId Checker::check_group(Node parentheses) {
    return group(parentheses, check_expression(operand_of(parentheses)));
}

ExpressionId Checker::operation(Node source, TypeId type, ExpressionId left, ExpressionId right) {
    const checked::Operation which = checked::operation_of(source.kind());
    return right ? add(source, type, checked::Binary{which, left, right})
                 : add(source, type, checked::Unary{which, left});
}

bool Checker::require(ExpressionId value, TypeId wanted, std::string_view role) {
    const bool agrees = checked::agree(type_of(value), wanted);
    if (!agrees) {
        diagnostics_.error(tree()[value].range, Code::TypeMismatch, "{} must be {}, but this is {}",
                           role, describe(wanted), describe(type_of(value)));
        if (wanted == checked::boolean_type && type_of(value) == checked::integer_type)
            diagnostics_.hint("compare it, as in 'x != 0'");
    }
    return agrees;
}

ExpressionId Checker::expect(Node expression, TypeId wanted, std::string_view role) {
    const ExpressionId value = check_expression(expression);
    require(value, wanted, role);
    return value;
}

ExpressionId Checker::check_operator(Node expression, TypeId operands, TypeId result) {
    const BinaryParts parts{expression};
    const ExpressionId left = check_expression(parts.left);
    const ExpressionId right = parts.right ? check_expression(parts.right) : ExpressionId();
    for (const ExpressionId operand : {left, right}) {
        if (operand && !checked::agree(type_of(operand), operands)) {
            require(operand, operands, fmt::format("an operand of '{}'", expression.text()));
            if (expression.is(Kind::Add) && type_of(operand) == checked::string_type)
                diagnostics_.hint("strings cannot be joined; print the pieces one after another");
            else if (is_comparison(expression.kind()) && is_comparison(parts.left.kind()))
                diagnostics_.hint("comparisons do not chain; make two, and join them");
            return invalid(expression);
        }
    }
    return operation(expression, result, left, right);
}

} // namespace polyc::frontend
