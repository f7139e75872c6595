// Checks Grace's expressions.
#include "frontends/grace/checker.hpp"

namespace polyc::grace {

using checked::agree;

std::string GraceChecker::describe(TypeId type) const {
    return fmt::format("{} '{}'", type == integer_type ? "an" : "a", tree().spell(type));
}

ExpressionId GraceChecker::check_condition(Node condition) {
    return expect(condition, boolean_type, "a condition");
}

ExpressionId GraceChecker::check_expression(Node expression) {
    switch (expression.kind()) {
    case Kind::Integer:
        return add(expression, integer_type,
                   checked::Constant{ir::wrap(ir::Type::I32, expression.integer())});
    case Kind::Boolean:
        return add(expression, boolean_type, checked::Constant{expression.text() == "true"});
    case Kind::String: return text(expression, expression.string());
    case Kind::Group: return check_group(expression);
    case Kind::Name:
    case Kind::Index: {
        const ExpressionId place = check_place(expression);
        return convert(place, value_type(type_of(place)));
    }
    case Kind::Call: {
        const ExpressionId result = check_call(expression);
        if (!check_call_has_value(expression, type_of(result) != void_type, diagnostics_))
            return invalid(expression);
        return convert(result, value_type(type_of(result)));
    }
    case Kind::Conditional: return check_conditional(expression);
    case Kind::Equal:
    case Kind::NotEqual: return check_equality(expression);
    case Kind::Not:
    case Kind::And:
    case Kind::Or: return check_operator(expression, boolean_type, boolean_type);
    default:
        return check_operator(expression, integer_type,
                              is_comparison(expression.kind()) ? boolean_type : integer_type);
    }
}

ExpressionId GraceChecker::check_place(Node use) {
    return check_variable(use, names_.variable(variable_name(use)), [&](Node subscript) {
        return expect(subscript, integer_type, "an index");
    });
}

ExpressionId GraceChecker::check_equality(Node comparison) {
    const BinaryParts parts{comparison};
    const ExpressionId left = check_expression(parts.left);
    const ExpressionId right = check_expression(parts.right);
    if (!agree(type_of(left), type_of(right))) {
        diagnostics_.error(comparison.position(), Code::TypeMismatch,
                           "'{}' compares values of one type, but these are {} and {}",
                           comparison.text(), describe(type_of(left)), describe(type_of(right)));
        diagnostics_.underline(comparison.range());
    }
    return operation(comparison, boolean_type, left, right);
}

ExpressionId GraceChecker::check_conditional(Node conditional) {
    const ConditionalParts parts{conditional};
    const checked::Conditional choice{check_condition(parts.condition),
                                      check_expression(parts.if_true),
                                      check_expression(parts.if_false)};
    const TypeId first = type_of(choice.if_true);
    const TypeId second = type_of(choice.if_false);
    if (!agree(first, second)) {
        diagnostics_.error(conditional.position(), Code::TypeMismatch,
                           "the two values of '? :' must have one type, but these are {} and {}",
                           describe(first), describe(second));
        diagnostics_.underline(conditional.range());
    }
    return add(conditional, first == second ? first : error_type, choice);
}

ExpressionId GraceChecker::check_call(Node invocation) {
    const CallParts parts{invocation};
    const SymbolId callee = names_.function(parts.callee);
    std::span<const SymbolId> parameters;
    if (callee)
        parameters = tree()[tree()[callee].function].parameters;
    const bool fits = callee && check_argument_count(invocation, parameters.size(), diagnostics_);
    SmallList<ExpressionId> arguments;
    for (const Node argument : parts.arguments) {
        arguments.push_back(fits ? check_argument(argument, parameters[arguments.size()])
                                 : check_reference(argument));
    }
    return call(invocation, name(parts.callee, callee), std::move(arguments));
}

ExpressionId GraceChecker::check_argument(Node argument, SymbolId parameter) {
    const TypeId wanted = tree()[parameter].type;
    if (types().is_array(wanted)) {
        const ExpressionId array = check_reference(argument);
        const TypeId given = type_of(array);
        const TypeId cell = value_type(types().cell(wanted));
        if (given != error_type &&
            !(types().is_array(given) && value_type(types().cell(given)) == cell)) {
            diagnostics_.error(argument.range(), Code::TypeMismatch,
                               "the argument for {} must be the name of an array of '{}'",
                               quote(tree()[parameter].name), tree().spell(cell));
        }
        return array;
    }

    const ExpressionId value = check_expression(argument);
    if (!agree(type_of(value), value_type(wanted)))
        require(value, value_type(wanted), "the argument for " + quote(tree()[parameter].name));
    if (!types().is_buffer(wanted))
        return value;
    // A variable or an element is passed itself. Any other text is passed in a fresh buffer.
    const ExpressionId origin = tree().unconverted(value);
    return tree().root_name(origin) ? origin : convert(value, types().buffer(default_capacity));
}

/// An expression that may be the bare name of an array.
ExpressionId GraceChecker::check_reference(Node argument) {
    const Node inner = ungrouped(argument);
    return inner.is(Kind::Name) ? group(argument, name(inner, names_.variable(inner)))
                                : check_expression(argument);
}

} // namespace polyc::grace
