#include "frontends/common/checks.hpp"
#include "frontends/ist/checker.hpp"

namespace polyc::ist {

void Checker::check_block(Node block) {
    scopes_.open();
    std::optional<Node> jump;
    for (const Node statement : block) {
        if (jump && !statement.is(Kind::Error) && !statement.is(Kind::Variable)) {
            diagnostics_.error(statement.start(), Code::MisplacedStatement,
                               "nothing may follow '{}' in its block", jump->text());
        }
        check_statement(statement);
        const bool jumps =
            statement.is(Kind::Return) || statement.is(Kind::Break) || statement.is(Kind::Continue);
        jump = jumps ? std::optional(statement) : std::nullopt;
    }
    scopes_.close();
}

void Checker::check_statement(Node statement) {
    switch (statement.kind()) {
    case Kind::Error: return;
    case Kind::Variable: return check_local(statement);
    case Kind::Function:
        diagnostics_.error(statement.position(), Code::MisplacedDeclaration,
                           "a function cannot be declared inside another");
        return check_function(statement);
    case Kind::Block: return check_block(statement);
    case Kind::If:
        for (std::size_t at = 0; at < statement.size(); ++at) {
            if (at % 2 == 0 && at + 1 < statement.size())
                require(statement[at], integer_type, "a condition");
            else
                check_statement(statement[at]);
        }
        return;
    case Kind::While:
        require(statement[0], integer_type, "a condition");
        return check_loop_body(statement[1]);
    case Kind::Sweep: return check_sweep(statement);
    case Kind::Break:
    case Kind::Continue:
        return frontend::check_loop_level(statement, statement[0] ? statement[0].integer() : 1,
                                          context_.loops, diagnostics_);
    case Kind::Return: return check_return(statement);
    case Kind::Print: return check_print(statement);
    case Kind::Evaluate: check_expression(statement[0]); return;
    default: check_expression(statement);
    }
}

void Checker::check_loop_body(Node body) {
    ++context_.loops;
    check_statement(body);
    --context_.loops;
}

void Checker::check_sweep(Node sweep) {
    TypeId type = check_expression(sweep[0]);
    if (!require_place(sweep[0])) {
        type = error_type;
    } else if (!is_number(type) && !types_.is_pointer(type)) {
        diagnostics_.error(sweep[0].start(), Code::TypeMismatch,
                           "'{}' needs a number or a pointer, but this is {}", sweep.text(),
                           spell(type));
        type = error_type;
    }
    require(sweep[1], type, "the start");
    // The bound is only compared, so an integer may run up to a real.
    const bool widens = check_expression(sweep[2]) == real_type && type == integer_type;
    if (!widens && !agrees(sweep[2], type))
        report_mismatch(sweep[2], type, "the bound");
    if (sweep[3])
        require(sweep[3], types_.is_pointer(type) ? integer_type : type, "the step");
    check_loop_body(sweep[4]);
}

void Checker::check_print(Node print) {
    for (const Node value : print) {
        const TypeId type = value.is(Kind::LineEnd) ? string_type : check_expression(value);
        if (!is_number(type) && type != string_type && type != error_type) {
            diagnostics_.error(value.start(), Code::TypeMismatch,
                               "only numbers and strings can be printed, but this gives {}",
                               spell(type));
        }
    }
}

void Checker::check_return(Node statement) {
    const Node value = statement[0];
    if (value && context_.result == void_type) {
        check_expression(value);
        diagnostics_.error(value.start(), Code::InvalidReturn,
                           "this function has no result, so 'return' takes no value");
    } else if (value) {
        require(value, context_.result, "the result");
    } else if (context_.result != void_type && context_.result != error_type) {
        diagnostics_.error(statement.position(), Code::InvalidReturn,
                           "'return' needs a value of type {} here", spell(context_.result));
    }
}

} // namespace polyc::ist
