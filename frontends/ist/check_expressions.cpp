#include "frontends/ist/checker.hpp"

#include "support/wording.hpp"

namespace polyc::ist {

using frontend::quote;
using Storage = Entity::Storage;

TypeId Checker::check_expression(Node expression) {
    return record(expression, find_type(expression));
}

TypeId Checker::find_type(Node expression) {
    switch (expression.kind()) {
    case Kind::Integer:
    case Kind::Read: return integer_type;
    case Kind::Real: return real_type;
    case Kind::String:
    case Kind::Pieces: return string_type;
    case Kind::Null: return null_type;
    case Kind::Name: return check_name(expression, false);
    case Kind::Group: return check_expression(expression[0]);
    case Kind::Call: return check_call(expression);
    case Kind::Index: return check_index(expression, check_expression(expression[0]));
    case Kind::Address: return check_address(expression);
    case Kind::Assign: return check_assignment(expression);
    case Kind::Identity:
    case Kind::Negate: return check_sign(expression);
    case Kind::Not:
    case Kind::And:
    case Kind::Or:
        for (const Node operand : expression)
            require(operand, integer_type, "a logical operand");
        return integer_type;
    case Kind::SizeOf: check_expression(expression[0]); return integer_type;
    case Kind::Allocate:
        require(expression[0], integer_type, "the number of objects");
        return types_.pointer_to(integer_type);
    case Kind::Self:
        if (context_.type)
            return context_.type;
        diagnostics_.error(expression.position(), Code::NotCallable,
                           "'@' calls the function around it, and the main program is not one");
        return error_type;
    case Kind::Lambda: {
        const TypeId known = program_.type_of(expression);
        const TypeId type = known ? known : check_header(expression[0], expression[1]);
        check_body(expression[0], type, expression[2]);
        return type;
    }
    default: return check_binary(expression);
    }
}

TypeId Checker::check_name(Node name, bool is_called) {
    const Code undeclared = is_called ? Code::UndeclaredFunction : Code::UndeclaredVariable;
    EntityId id = scopes_.find(name, undeclared).value_or(EntityId());
    if (!id)
        return error_type;
    if (const Entity& found = program_.entities[id];
        found.storage == Storage::Local && found.function_depth != context_.depth) {
        id = globals_[name.name()];
        if (!id) {
            diagnostics_.error(name.position(), undeclared,
                               "{} is a local of another function; a function sees only its own "
                               "variables and the globals",
                               quote(name.text()));
            scopes_.note_declaration(name);
            return error_type;
        }
    }
    Entity& entity = program_.entities[id];
    entity.is_used = true;
    program_.facts[name.id()].entity = id;
    if (!is_called && !dialect_.has_function_values && types_.is_function(entity.type)) {
        diagnostics_.error(
            name.position(), Code::TypeMismatch,
            "{0} is a function, not a variable; call it with '{1} {2}'", quote(name.text()),
            types_.parameters(entity.type).empty() ? "do" : "use ... for", name.text());
        return error_type;
    }
    return entity.type;
}

TypeId Checker::check_call(Node call) {
    const Node callee = call[0];
    const bool is_named = callee.is(Kind::Name);
    const TypeId type =
        is_named ? record(callee, check_name(callee, true)) : check_expression(callee);
    const auto subject = [&] { return is_named ? quote(callee.text()) : "this"; };
    const std::size_t count = call.size() - 1;

    std::span<const TypeId> parameters;
    if (types_.is_function(type)) {
        parameters = types_.parameters(type);
        if (parameters.size() != count) {
            diagnostics_.error(callee.start(), Code::ArgumentCount, "{} takes {}, but is given {}",
                               subject(), counted(parameters.size(), "argument"), count);
        }
    } else if (type != error_type) {
        diagnostics_.error(callee.start(), Code::NotCallable, "{} is {}, not a function", subject(),
                           spell(type));
    }
    for (std::size_t at = 1; at <= count; ++at) {
        check_expression(call[at]);
        if (parameters.size() == count && !agrees(call[at], parameters[at - 1])) {
            report_mismatch(
                call[at], parameters[at - 1],
                fmt::format("argument {} of {}", at, is_named ? subject() : "the call"));
        }
    }
    return types_.is_function(type) ? types_.result(type) : error_type;
}

TypeId Checker::check_index(Node index, TypeId base) {
    require(index[1], integer_type, "an index");
    if (types_.is_pointer(base))
        return types_.target(base);
    if (base != error_type) {
        diagnostics_.error(index[0].start(), Code::NotIndexable,
                           "only a pointer can be indexed, but this gives {}", spell(base));
    }
    return error_type;
}

TypeId Checker::check_address(Node address) {
    const Node operand = address[0];
    if (dialect_.base_takes_address && operand.is(Kind::Index)) {
        const TypeId base = check_expression(operand[0]);
        if (!types_.is_pointer(base))
            return check_index(operand,
                               require_place(operand[0]) ? types_.pointer_to(base) : error_type);
        record(operand, check_index(operand, base));
    } else {
        check_expression(operand);
    }
    return require_place(operand) ? types_.pointer_to(program_.type_of(operand)) : error_type;
}

TypeId Checker::check_assignment(Node assignment) {
    const Node target = assignment[0];
    TypeId type = check_expression(target);
    if (!require_place(target)) {
        type = error_type;
    } else if (type == void_type) {
        diagnostics_.error(target.start(), Code::NotAssignable,
                           "the cells of a generic pointer have no type to assign to");
        type = error_type;
    }
    require(assignment[1], type, "the value assigned");
    return type;
}

TypeId Checker::check_sign(Node expression) {
    const TypeId type = check_expression(expression[0]);
    if (is_number(type) || type == error_type)
        return type;
    diagnostics_.error(expression.position(), Code::TypeMismatch,
                       "'{}' needs a number, but is given {}", expression.text(), spell(type));
    return error_type;
}

TypeId Checker::check_binary(Node expression) {
    const TypeId left = check_expression(expression[0]);
    const TypeId right = check_expression(expression[1]);
    if (left == error_type || right == error_type)
        return error_type;
    if (const TypeId type = binary_type(expression, left, right)) {
        if (left == real_type || right == real_type) {
            adapt(expression[0], real_type);
            adapt(expression[1], real_type);
        }
        return type;
    }
    diagnostics_.error(expression.position(), Code::TypeMismatch, "'{}' cannot take {} and {}{}",
                       expression.text(), spell(left), spell(right),
                       expression.is(Kind::Remainder) ? "; it needs two integers" : "");
    return error_type;
}

/// None if the operator does not take these operands.
TypeId Checker::binary_type(Node expression, TypeId left, TypeId right) const {
    if (left == integer_type && right == integer_type)
        return integer_type;
    if (is_number(left) && is_number(right) && !expression.is(Kind::Remainder))
        return frontend::is_comparison(expression.kind()) ? integer_type : real_type;
    switch (expression.kind()) {
    case Kind::Add:
        if (left == integer_type && types_.is_pointer(right))
            return right;
        return types_.is_pointer(left) && right == integer_type ? left : TypeId();
    case Kind::Subtract:
        if (!types_.is_pointer(left))
            return {};
        return right == integer_type ? left : right == left ? integer_type : TypeId();
    case Kind::Equal:
    case Kind::NotEqual: {
        const bool are_addresses = ir_type(left) == ir::Type::Ptr && left != string_type;
        const bool have_null = left == null_type || right == null_type;
        const bool are_alike =
            (types_.converts(left, right) || types_.converts(right, left)) &&
            (have_null || types_.representation(left) == types_.representation(right));
        return are_addresses && are_alike ? integer_type : TypeId();
    }
    default: return {};
    }
}

/// Whether a checked expression is a place in memory, with a known type.
bool Checker::require_place(Node expression) {
    if (program_.type_of(expression) == error_type)
        return false;
    const bool is_name = expression.is(Kind::Name);
    if (is_name ? program_.entities[program_.entity_of(expression)].storage != Storage::Code
                : expression.is(Kind::Index) ||
                      (expression.is(Kind::Address) && program_.addresses_base(expression)))
        return true;
    diagnostics_.error(expression.start(), Code::NotAssignable,
                       "this must be a variable or a cell, not {}",
                       is_name                      ? "the code of a function"
                       : expression.is(Kind::Group) ? "an expression in parentheses"
                                                    : "a computed value");
    return false;
}

void Checker::require(Node expression, TypeId wanted, std::string_view role) {
    check_expression(expression);
    if (!agrees(expression, wanted))
        report_mismatch(expression, wanted, role);
}

/// Whether a checked expression can be used where `wanted` is.
bool Checker::agrees(Node expression, TypeId wanted) {
    adapt(expression, wanted);
    return types_.converts(program_.type_of(expression), wanted);
}

void Checker::report_mismatch(Node expression, TypeId wanted, std::string_view role) {
    diagnostics_.error(expression.start(), Code::TypeMismatch, "{} must be {}, but this gives {}",
                       role, spell(wanted), spell(program_.type_of(expression)));
}

/// Reading and allocating give integers until their context says otherwise; this is the context.
void Checker::adapt(Node expression, TypeId wanted) {
    const TypeId type = program_.type_of(expression);
    const bool as_real = type == integer_type && wanted == real_type;
    const bool as_pointer = type != wanted && types_.is_pointer(type) &&
                            types_.is_pointer(wanted) && wanted != generic_pointer_type;
    if (!as_real && !as_pointer)
        return;
    if (as_real ? expression.is(Kind::Read) : expression.is(Kind::Allocate)) {
        record(expression, wanted);
        return;
    }
    const bool offsets = as_pointer && frontend::is_arithmetic(expression.kind());
    if (offsets || expression.is(Kind::Group) || expression.is(Kind::Identity) ||
        expression.is(Kind::Negate)) {
        const Node inner = expression[program_.type_of(expression[0]) == type ? 0 : 1];
        adapt(inner, wanted);
        record(expression, program_.type_of(inner));
    }
}

} // namespace polyc::ist
