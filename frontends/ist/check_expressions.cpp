// Checks the expressions of GR8 and MML.
#include "frontends/ist/checker.hpp"
#include "support/wording.hpp"

namespace polyc::ist {
namespace {

using checked::is_number;
using frontend::BinaryParts;
using frontend::IndexParts;

/// The bytes of a `String` or of `Pieces`.
std::string text_of(Node literal) {
    std::string text = literal.is(Kind::String) ? literal.string() : std::string();
    for (const Node piece : literal)
        text += piece.string();
    return text;
}

} // namespace

ExpressionId IstChecker::check_condition(Node condition) {
    return check_as(integer_type, condition, "a condition");
}

ExpressionId IstChecker::check_expression(Node expression) {
    switch (expression.kind()) {
    case Kind::Integer:
        return add(expression, integer_type, checked::Constant{expression.integer()});
    case Kind::Real: return add(expression, real_type, checked::Constant{expression.integer()});
    case Kind::Null: return add(expression, null_type, checked::Constant{0});
    case Kind::String:
    case Kind::Pieces: return text(expression, text_of(expression));
    case Kind::Read:
        return add(expression, integer_type, checked::Read{checked::EndOfInput::GivesDefault});
    case Kind::Name: return check_name(expression, false);
    case Kind::Self: return check_self(expression);
    case Kind::Group: return check_group(expression);
    case Kind::Call: return check_call(expression);
    case Kind::Index: return check_index(expression, check_expression(IndexParts{expression}.base));
    case Kind::Address: return check_address(expression);
    case Kind::Assign: return check_assignment(expression);
    case Kind::Identity:
    case Kind::Negate: return check_sign(expression);
    case Kind::Not:
    case Kind::And:
    case Kind::Or: return check_logical(expression);
    case Kind::SizeOf:
        return add(expression, integer_type,
                   checked::SizeOf{check_expression(operand_of(expression))});
    case Kind::Allocate: {
        const ExpressionId count =
            check_as(integer_type, operand_of(expression), "the number of objects");
        return add(expression, types().pointer_to(integer_type), checked::Allocate{count});
    }
    case Kind::Lambda: {
        const LambdaParts lambda{expression};
        return check_lambda(expression, check_signature(lambda.parameters, lambda.result));
    }
    default: return check_binary(expression);
    }
}

ExpressionId IstChecker::check_self(Node self) {
    if (current_function() && current_function() != tree().main)
        return add(self, tree()[current_function()].type, checked::Self());
    diagnostics_.error(self.position(), Code::NotCallable,
                       "'@' calls the function around it, and the main program is not one");
    return invalid(self);
}

ExpressionId IstChecker::check_name(Node use, bool is_called) {
    const Code undeclared = is_called ? Code::UndeclaredFunction : Code::UndeclaredVariable;
    SymbolId symbol = names_.find(use, undeclared).value_or(SymbolId());
    if (symbol && tree()[symbol].kind != SymbolKind::Function && tree()[symbol].owner &&
        tree()[symbol].owner != current_function()) {
        symbol = globals_[use.name()];
        if (!symbol) {
            diagnostics_.error(use.position(), undeclared,
                               "{} is a local of another function; a function sees only its own "
                               "variables and the globals",
                               quote(use.text()));
            names_.note_declaration(use);
        }
    }
    const ExpressionId value = name(use, symbol);
    if (is_called || dialect_.has_function_values || !types().is_function(type_of(value)))
        return value;
    diagnostics_.error(
        use.position(), Code::TypeMismatch,
        "{0} is a function, not a variable; call it with '{1} {2}'", quote(use.text()),
        types().parameters(type_of(value)).empty() ? "do" : "use ... for", use.text());
    return invalid(use);
}

ExpressionId IstChecker::check_call(Node invocation) {
    const frontend::CallParts parts{invocation};
    const bool is_named = parts.callee.is(Kind::Name);
    const ExpressionId callee =
        is_named ? check_name(parts.callee, true) : check_expression(parts.callee);
    const auto subject = [&](std::string_view unnamed) {
        return is_named ? quote(parts.callee.text()) : std::string(unnamed);
    };

    const TypeId type = type_of(callee);
    const std::span<const TypeId> parameters = types().parameters(type);
    const bool fits = parameters.size() == parts.arguments.size();
    if (types().is_function(type) && !fits) {
        diagnostics_.error(parts.callee.start(), Code::ArgumentCount,
                           "{} takes {}, but is given {}", subject("this"),
                           counted(parameters.size(), "argument"), parts.arguments.size());
        diagnostics_.underline(invocation.range());
    } else if (!types().is_function(type) && type != error_type) {
        diagnostics_.error(parts.callee.range(), Code::NotCallable, "{} is {}, not a function",
                           subject("this"), describe(type));
    }

    SmallList<ExpressionId> arguments;
    for (const Node argument : parts.arguments) {
        const TypeId wanted = fits ? parameters[arguments.size()] : error_type;
        const ExpressionId value = check_expression(argument);
        const ExpressionId converted = coerce(value, wanted);
        arguments.push_back(converted ? converted : value);
        if (!converted) {
            report_mismatch(
                value, wanted,
                fmt::format("argument {} of {}", arguments.size(), subject("the call")));
        }
    }
    return call(invocation, callee, std::move(arguments), checked::ArgumentOrder::RightToLeft);
}

ExpressionId IstChecker::check_index(Node cell, ExpressionId base) {
    const IndexParts parts{cell};
    if (!types().is_pointer(type_of(base)) && type_of(base) != error_type) {
        diagnostics_.error(parts.base.range(), Code::NotIndexable,
                           "only a pointer can be indexed, but this gives {}",
                           describe(type_of(base)));
    }
    return index(cell, base, check_as(integer_type, parts.index, "an index"));
}

ExpressionId IstChecker::check_address(Node expression) {
    const Node operand = operand_of(expression);
    const auto address_of = [&](Node source, ExpressionId place) {
        return require_place(source, place) ? address(expression, place) : invalid(expression);
    };
    if (!dialect_.base_takes_address || !operand.is(Kind::Index))
        return address_of(operand, check_expression(operand));

    // A base that is no pointer cannot be indexed, so the `?` must be meant for it.
    const Node base_source = IndexParts{operand}.base;
    const ExpressionId base = check_expression(base_source);
    if (types().is_pointer(type_of(base)))
        return address_of(operand, check_index(operand, base));
    const ExpressionId pointer = address_of(base_source, base);
    edit(pointer).range.start = base_source.start();
    return group(expression, check_index(operand, pointer));
}

ExpressionId IstChecker::check_assignment(Node assignment) {
    const frontend::AssignParts parts{assignment};
    const ExpressionId target = check_expression(parts.target);
    TypeId type = type_of(target);
    if (!require_place(parts.target, target)) {
        type = error_type;
    } else if (type == void_type) {
        diagnostics_.error(parts.target.range(), Code::NotAssignable,
                           "the cells of a generic pointer have no type to assign to");
        type = error_type;
    }
    const ExpressionId result =
        assign(assignment, target, check_as(type, parts.value, "the value assigned"));
    edit(result).type = type;
    return result;
}

ExpressionId IstChecker::check_logical(Node expression) {
    const BinaryParts parts{expression};
    const auto check_operand = [&](Node operand) {
        return operand ? check_as(integer_type, operand, "a logical operand") : ExpressionId();
    };
    const ExpressionId left = check_operand(parts.left);
    return operation(expression, integer_type, left, check_operand(parts.right));
}

ExpressionId IstChecker::check_sign(Node expression) {
    const ExpressionId operand = check_expression(operand_of(expression));
    const TypeId type = type_of(operand);
    if (is_number(type) || type == error_type)
        return operation(expression, type, operand);
    diagnostics_.error(expression.position(), Code::TypeMismatch,
                       "'{}' needs a number, but is given {}", expression.text(), describe(type));
    diagnostics_.underline(expression.range());
    return invalid(expression);
}

ExpressionId IstChecker::check_binary(Node expression) {
    const BinaryParts parts{expression};
    ExpressionId left = check_expression(parts.left);
    ExpressionId right = check_expression(parts.right);
    if (type_of(left) == error_type || type_of(right) == error_type)
        return invalid(expression);
    const TypeId type = binary_type(expression, type_of(left), type_of(right));
    if (!type) {
        diagnostics_.error(expression.position(), Code::TypeMismatch,
                           "'{}' cannot take {} and {}{}", expression.text(),
                           describe(type_of(left)), describe(type_of(right)),
                           expression.is(Kind::Remainder) ? "; it needs two integers" : "");
        diagnostics_.underline(expression.range());
        if (expression.is(Kind::Add) &&
            (type_of(left) == string_type || type_of(right) == string_type))
            diagnostics_.hint("strings cannot be joined; print the pieces one after another");
        return invalid(expression);
    }
    if (type_of(left) == real_type || type_of(right) == real_type) {
        left = coerce(left, real_type);
        right = coerce(right, real_type);
    } else if (frontend::is_comparison(expression.kind())) {
        if (converts(type_of(right), type_of(left)))
            right = convert(right, type_of(left));
        else
            left = convert(left, type_of(right));
    }
    return operation(expression, type, left, right);
}

/// Null if the operator does not take these operands.
TypeId IstChecker::binary_type(Node expression, TypeId left, TypeId right) const {
    if (left == integer_type && right == integer_type)
        return integer_type;
    if (is_number(left) && is_number(right) && !expression.is(Kind::Remainder))
        return frontend::is_comparison(expression.kind()) ? integer_type : real_type;
    switch (expression.kind()) {
    case Kind::Add:
        if (left == integer_type && types().is_pointer(right))
            return right;
        return types().is_pointer(left) && right == integer_type ? left : TypeId();
    case Kind::Subtract:
        if (!types().is_pointer(left))
            return {};
        if (right == integer_type)
            return left;
        return right == left ? integer_type : TypeId();
    case Kind::Equal:
    case Kind::NotEqual: {
        const bool are_addresses =
            types().is_pointer(left) || types().is_function(left) || left == null_type;
        const bool have_null = left == null_type || right == null_type;
        const bool are_alike =
            (converts(left, right) || converts(right, left)) &&
            (have_null || types().representation(left) == types().representation(right));
        return are_addresses && are_alike ? integer_type : TypeId();
    }
    default: return {};
    }
}

/// Whether an expression names memory of a known type.
bool IstChecker::require_place(Node source, ExpressionId place) {
    if (type_of(place) == error_type)
        return false;
    const auto* use = tree()[place].as<checked::Name>();
    std::string_view found = "a computed value";
    if (source.is(Kind::Group))
        found = "an expression in parentheses";
    else if (use != nullptr && tree()[use->symbol].kind == SymbolKind::Function)
        found = "the code of a function";
    else if (use != nullptr || tree()[place].is<checked::Index>())
        return true;
    diagnostics_.error(source.range(), Code::NotAssignable,
                       "this must be a variable or a cell, not {}", found);
    return false;
}

} // namespace polyc::ist
