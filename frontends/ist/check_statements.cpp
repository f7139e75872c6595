// Checks the instructions of GR8 and MML.
#include "frontends/ist/checker.hpp"

namespace polyc::ist {

void IstChecker::check_statement(Node statement) {
    switch (statement.kind()) {
    case Kind::Variable: return check_local(statement);
    case Kind::Function:
        diagnostics_.error(statement.position(), Code::MisplacedDeclaration,
                           "a function cannot be declared inside another");
        return check_function(statement);
    case Kind::Block: check_jumps_are_last(statement); return check_block(statement);
    case Kind::If: return check_if(statement);
    case Kind::While: return check_while(statement);
    case Kind::Sweep: return check_sweep(statement);
    case Kind::Break:
    case Kind::Continue: return check_jump(statement);
    case Kind::Return: return check_return(statement);
    case Kind::Print: return check_print(statement);
    case Kind::Evaluate: return evaluate(statement, check_expression(operand_of(statement)));
    default: return evaluate(statement, check_expression(statement));
    }
}

void IstChecker::check_jumps_are_last(Node block) {
    std::optional<Node> jump;
    for (const Node statement : block) {
        if (jump && !statement.is(Kind::Error) && !statement.is(Kind::Variable)) {
            diagnostics_.error(statement.range(), Code::MisplacedStatement,
                               "nothing may follow '{}' in its block", jump->text());
        }
        const bool jumps =
            statement.is(Kind::Return) || statement.is(Kind::Break) || statement.is(Kind::Continue);
        jump = jumps ? std::optional(statement) : std::nullopt;
    }
}

void IstChecker::check_sweep(Node statement) {
    const SweepParts parts{statement};
    checked::Sweep sweep;
    sweep.variable = check_expression(parts.variable);
    TypeId type = type_of(sweep.variable);
    if (!require_place(parts.variable, sweep.variable)) {
        type = error_type;
    } else if (!checked::is_number(type) && !types().is_pointer(type)) {
        diagnostics_.error(parts.variable.range(), Code::TypeMismatch,
                           "'{}' needs a number or a pointer, but this is {}", statement.text(),
                           describe(type));
        type = error_type;
    }
    mark(sweep.variable, checked::Access::Update);
    sweep.start = check_as(type, parts.start, "the start");

    // The bound is only compared, so an integer may run up to a real.
    const ExpressionId bound = check_expression(parts.bound);
    const TypeId compared = type == integer_type && type_of(bound) == real_type ? real_type : type;
    sweep.compared = convert(sweep.variable, compared);
    sweep.bound = coerce(bound, compared);
    if (!sweep.bound)
        sweep.bound = report_mismatch(bound, type, "the bound");

    if (parts.step)
        sweep.step =
            check_as(types().is_pointer(type) ? integer_type : type, parts.step, "the step");
    sweep.body = check_loop_body(parts.body);
    emit(statement, sweep);
}

void IstChecker::check_print(Node statement) {
    checked::Print print{{}, false, checked::RealFormat::Scientific};
    for (const Node item : statement) {
        if (item.is(Kind::LineEnd)) {
            print.ends_line = true;
            continue;
        }
        print.values.push_back(check_expression(item));
        const TypeId type = type_of(print.values.back());
        if (!checked::is_number(type) && !checked::agree(type, string_type)) {
            diagnostics_.error(item.range(), Code::TypeMismatch,
                               "only numbers and strings can be printed, but this gives {}",
                               describe(type));
        }
    }
    emit(statement, std::move(print));
}

void IstChecker::check_return(Node statement) {
    const Node given = operand_of(statement);
    const TypeId result = result_type();
    ExpressionId value;
    if (given && result == void_type) {
        value = check_expression(given);
        diagnostics_.error(given.range(), Code::InvalidReturn,
                           "this function has no result, so 'return' takes no value");
    } else if (given) {
        value = check_as(result, given, "the result");
    } else if (!checked::agree(result, void_type)) {
        diagnostics_.error(statement.position(), Code::InvalidReturn,
                           "'return' needs a value of type {} here", describe(result));
    }
    emit(statement, checked::Return{value});
}

} // namespace polyc::ist
