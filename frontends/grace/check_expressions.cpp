// The types of Grace's expressions. Nothing converts, and an array is only ever an argument.
#include "frontends/common/checks.hpp"
#include "frontends/grace/checker.hpp"

#include <algorithm>

namespace polyc::grace {
namespace {

std::string_view name_of(Type type) {
    return type == Type::Int ? "int" : type == Type::Bool ? "bool" : "string";
}

std::string describe(Type type) {
    return fmt::format("{} '{}'", type == Type::Int ? "an" : "a", name_of(type));
}

bool agree(Type left, Type right) {
    return left == right || left == Type::Unknown || right == Type::Unknown;
}

} // namespace

Type Checker::check_expression(Node expression) {
    const Type type = infer(expression);
    program_.facts[expression.id()].type = type;
    return type;
}

Type Checker::infer(Node expression) {
    switch (expression.kind()) {
    case Kind::Integer: return Type::Int;
    case Kind::Boolean: return Type::Bool;
    case Kind::String:
        program_.longest_text = std::max(program_.longest_text, std::ssize(expression.string()));
        return Type::String;
    case Kind::Group: return check_expression(expression[0]);
    case Kind::Name:
    case Kind::Index: return check_variable(expression);
    case Kind::Call: {
        const Type result = check_call(expression);
        return check_call_has_value(expression, result != Type::Void, diagnostics_) ? result
                                                                                    : Type::Unknown;
    }
    case Kind::Conditional: return check_conditional(expression);
    case Kind::Equal:
    case Kind::NotEqual: return check_equality(expression);
    case Kind::Not:
    case Kind::And:
    case Kind::Or: return check_operator(expression, Type::Bool, Type::Bool);
    default:
        return check_operator(expression, Type::Int,
                              is_comparison(expression.kind()) ? Type::Bool : Type::Int);
    }
}

Type Checker::check_operator(Node operation, Type operands, Type result) {
    for (const Node operand : operation) {
        if (!agree(check_expression(operand), operands) && result != Type::Unknown) {
            require(operand, operands, fmt::format("an operand of '{}'", operation.text()));
            result = Type::Unknown;
        }
    }
    return result;
}

Type Checker::check_equality(Node comparison) {
    const Type left = check_expression(comparison[0]);
    const std::size_t calls = calls_;
    const Type right = check_expression(comparison[1]);
    program_.facts[comparison[0].id()].needs_snapshot = left == Type::String && calls_ != calls;
    if (!agree(left, right)) {
        diagnostics_.error(comparison.position(), Code::TypeMismatch,
                           "'{}' compares values of one type, but these are {} and {}",
                           comparison.text(), describe(left), describe(right));
    }
    return Type::Bool;
}

Type Checker::check_conditional(Node conditional) {
    expect(conditional[0], Type::Bool, "a condition");
    const Type first = check_expression(conditional[1]);
    const Type second = check_expression(conditional[2]);
    if (!agree(first, second)) {
        diagnostics_.error(conditional.position(), Code::TypeMismatch,
                           "the two values of '? :' must have one type, but these are {} and {}",
                           describe(first), describe(second));
    }
    return first == second ? first : Type::Unknown;
}

Type Checker::check_variable(Node use) {
    if (use.is(Kind::Index))
        expect(use[1], Type::Int, "an index");
    const VariableId id = resolve_variable(variable_name(use));
    if (!id || !check_index_count(use, program_.variables[id].is_array ? 1 : 0, diagnostics_))
        return Type::Unknown;
    return program_.variables[id].type;
}

VariableId Checker::resolve_variable(Node name) {
    const std::optional<Node> declarator = names_.variable(name);
    if (!declarator)
        return {};
    const VariableId id = program_.variable_of(*declarator);
    program_.facts[name.id()].symbol = id.index;
    Variable& variable = program_.variables[id];
    if (variable.owner && variable.owner != context_.subprogram)
        variable.inner_users.push_back(context_.subprogram);
    return id;
}

Type Checker::check_call(Node call) {
    ++calls_;
    Type result = Type::Unknown;
    std::span<const VariableId> parameters;
    if (const std::optional<Node> declaration = names_.function(call[0])) {
        const SubprogramId id = program_.subprogram_of(*declaration);
        program_.facts[call[0].id()].symbol = id.index;
        Subprogram& callee = program_.subprograms[id];
        if (context_.subprogram)
            callee.callers.push_back(context_.subprogram);
        if (check_argument_count(call, callee.parameters.size(), diagnostics_))
            parameters = callee.parameters;
        result = callee.result;
    }
    for (std::size_t at = 1; at < call.size(); ++at)
        check_argument(call[at], parameters.empty() ? VariableId() : parameters[at - 1]);
    return result;
}

/// Without a parameter, only the argument's own errors are found.
void Checker::check_argument(Node argument, VariableId parameter) {
    const Variable* const wanted = parameter ? &program_.variables[parameter] : nullptr;
    if (wanted != nullptr && !wanted->is_array) {
        if (!agree(check_expression(argument), wanted->type))
            require(argument, wanted->type, "the argument for " + quote(wanted->name.text()));
        return;
    }
    const Node inner = ungrouped(argument);
    const VariableId id = inner.is(Kind::Name) ? resolve_variable(inner) : VariableId();
    const bool is_known =
        inner.is(Kind::Name) ? bool(id) : check_expression(inner) != Type::Unknown;
    if (wanted == nullptr || !is_known)
        return;
    if (!id || !program_.variables[id].is_array || program_.variables[id].type != wanted->type) {
        diagnostics_.error(argument.start(), Code::TypeMismatch,
                           "the argument for {} must be the name of an array of '{}'",
                           quote(wanted->name.text()), name_of(wanted->type));
    }
}

bool Checker::expect(Node expression, Type wanted, std::string_view role) {
    check_expression(expression);
    return require(expression, wanted, role);
}

/// For an expression that has been checked.
bool Checker::require(Node expression, Type wanted, std::string_view role) {
    const Type found = program_.type_of(expression);
    if (!agree(found, wanted)) {
        diagnostics_.error(expression.start(), Code::TypeMismatch, "{} must be {}, but this is {}",
                           role, describe(wanted), describe(found));
    }
    return agree(found, wanted);
}

} // namespace polyc::grace
