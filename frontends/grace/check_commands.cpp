// Checks Grace's commands.
#include "frontends/grace/checker.hpp"

namespace polyc::grace {

void GraceChecker::check_statement(Node statement) {
    switch (statement.kind()) {
    case Kind::Declaration: return check_declaration(statement);
    case Kind::Function: return check_subprogram(statement);
    case Kind::Block: return check_block(statement);
    case Kind::If: return check_if(statement);
    case Kind::While: return check_while(statement);
    case Kind::For: return check_for(statement);
    case Kind::Break:
    case Kind::Continue: return check_jump(statement);
    case Kind::Assign:
    case Kind::Read: return check_assignment(statement);
    case Kind::Update: return check_update(statement);
    case Kind::Call: return check_call_command(statement);
    case Kind::Return: return check_return(statement);
    case Kind::Print: {
        checked::Print print;
        for (const Node value : statement)
            print.values.push_back(check_expression(value));
        return emit(statement, std::move(print));
    }
    default: emit(statement, checked::Invalid());
    }
}

void GraceChecker::check_for(Node statement) {
    const ForParts loop{statement};
    emit(statement, checked::Loop{.start = check_body(loop.start),
                                  .condition = check_condition(loop.condition),
                                  .step = check_body(loop.step),
                                  .body = check_loop_body(loop.body)});
}

/// An `Assign` or a `Read`.
void GraceChecker::check_assignment(Node statement) {
    const AssignParts parts{statement};
    const ExpressionId target = check_place(parts.target);
    const TypeId type = value_type(type_of(target));
    const ExpressionId value = statement.is(Kind::Read)
                                   ? add(statement, type, checked::Read())
                                   : expect(parts.value, type, "the value assigned");
    if (type == string_type && !tree().is_elastic(tree().root_symbol(target)))
        warn_if_cut(value, type_of(target));
    evaluate(statement, assign(statement, target, value));
}

/// `+=` and the like.
void GraceChecker::check_update(Node statement) {
    const AssignParts parts{statement};
    const ExpressionId target = check_expression(parts.target);
    const ExpressionId value = check_expression(parts.value);
    const std::string role = fmt::format("an operand of '{}'", statement.text());
    if (require(target, integer_type, role))
        require(value, integer_type, role);

    constexpr std::string_view signs = "+-*/%"; // In the order of `Operation`.
    const auto which = static_cast<checked::Operation>(signs.find(statement.text().front()));
    mark(target, checked::Access::Update);
    evaluate(statement, add(statement, integer_type, checked::Update{which, target, value}));
}

void GraceChecker::check_call_command(Node statement) {
    const ExpressionId invocation = check_call(statement);
    if (!checked::agree(type_of(invocation), void_type)) {
        diagnostics_.error(statement.range(), Code::TypeMismatch,
                           "{} is a function, and only a procedure is called as a command; "
                           "assign its result",
                           quote(CallParts{statement}.callee.text()));
    }
    evaluate(statement, invocation);
}

void GraceChecker::check_return(Node statement) {
    context_.has_return = true;
    const TypeId result = result_type();
    const bool fits =
        check_return_form(statement, context_.name, result != void_type, diagnostics_);
    ExpressionId value;
    if (const Node given = operand_of(statement)) {
        value = expect(given, fits ? value_type(result) : error_type, "the value returned");
        warn_if_cut(value, result);
    }
    emit(statement, checked::Return{value});
}

void GraceChecker::warn_if_cut(ExpressionId value, TypeId buffer) {
    const std::string* literal = tree().literal_text(value);
    const std::int64_t capacity = types()[buffer].length;
    if (literal == nullptr || capacity == checked::unknown_length)
        return;
    if (const std::int64_t length = checked::buffer_length(*literal); length > capacity) {
        diagnostics_.warning(tree()[value].range, Code::TruncatedString,
                             "this text has {} characters and there is room for {}, so it is cut",
                             length, capacity);
    }
}

} // namespace polyc::grace
