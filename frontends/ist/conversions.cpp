// Which types of GR8 and MML convert to which, and how a value takes its type from its context.
#include "frontends/ist/checker.hpp"

#include <algorithm>

namespace polyc::ist {

std::string IstChecker::describe(TypeId type) const {
    if (type == null_type || type == void_type)
        return type == null_type ? "null" : "no value";
    return quote(tree().spell(type));
}

bool IstChecker::converts(TypeId from, TypeId to) const {
    if (checked::agree(from, to))
        return true;
    if (from == null_type)
        return types().is_pointer(to) || types().is_function(to);
    if (types().is_pointer(from) && types().is_pointer(to))
        return from == generic_pointer_type || to == generic_pointer_type;
    if (types().is_function(from) && types().is_function(to)) {
        // Arguments travel the other way: from the caller's type to the function's own.
        return converts(types().result(from), types().result(to)) &&
               std::ranges::equal(types().parameters(to), types().parameters(from),
                                  [&](TypeId given, TypeId own) { return converts(given, own); });
    }
    return from == integer_type && to == real_type;
}

/// `role` names the value in a message.
ExpressionId IstChecker::check_as(TypeId wanted, Node expression, std::string_view role) {
    const ExpressionId value = check_expression(expression);
    const ExpressionId converted = coerce(value, wanted);
    return converted ? converted : report_mismatch(value, wanted, role);
}

/// Gives null if the value cannot be used where `wanted` is.
ExpressionId IstChecker::coerce(ExpressionId value, TypeId wanted) {
    if (type_of(value) == wanted)
        return value;
    adapt(value, wanted);
    return converts(type_of(value), wanted) ? convert(value, wanted) : ExpressionId();
}

/// Gives the value back.
ExpressionId IstChecker::report_mismatch(ExpressionId value, TypeId wanted, std::string_view role) {
    diagnostics_.error(tree()[value].range, Code::TypeMismatch, "{} must be {}, but this gives {}",
                       role, describe(wanted), describe(type_of(value)));
    return value;
}

/// Reading gives an integer, and allocating gives integers, unless the context wants otherwise. The
/// context reaches them through signs and through offsets of a pointer.
void IstChecker::adapt(ExpressionId value, TypeId wanted) {
    checked::Expression& expression = edit(value);
    const TypeId type = expression.type;
    const bool as_real = type == integer_type && wanted == real_type;
    const bool as_pointer = type != wanted && types().is_pointer(type) &&
                            types().is_pointer(wanted) && wanted != generic_pointer_type;
    if (!as_real && !as_pointer)
        return;

    ExpressionId inner;
    if (expression.is<checked::Read>() || expression.is<checked::Allocate>())
        expression.type = wanted;
    else if (const auto* sign = expression.as<checked::Unary>())
        inner = checked::is_logical(sign->operation) ? ExpressionId() : sign->operand;
    else if (const auto* offset = expression.as<checked::Binary>(); offset && as_pointer)
        inner = type_of(offset->left) == type ? offset->left : offset->right;
    if (inner) {
        adapt(inner, wanted);
        expression.type = type_of(inner);
    }
}

} // namespace polyc::ist
