// Checks types as written, variables and functions.
#include "frontends/ist/checker.hpp"

#include <utility>

namespace polyc::ist {

using frontend::quote;
using Storage = Entity::Storage;

Program check(const frontend::Tree& tree, const Dialect& dialect, bool strict,
              Diagnostics& diagnostics) {
    return Checker(tree, dialect, strict, diagnostics).check_program(tree.root());
}

Checker::Checker(const frontend::Tree& tree, const Dialect& dialect, bool strict,
                 Diagnostics& diagnostics)
    : dialect_(dialect), strict_(strict), diagnostics_(diagnostics), scopes_(tree, diagnostics),
      globals_(tree.tokens.names.size()) {
    program_.facts.resize(tree.size());
}

Program Checker::check_program(Node root) {
    for (const Node declaration : root) {
        if (declaration.is(Kind::Variable)) {
            check_global(declaration);
        } else if (declaration.is(Kind::Function)) {
            check_function(declaration);
        } else if (declaration.is(Kind::Main)) {
            context_ = {.result = integer_type, .depth = 1};
            check_block(declaration[0]);
            context_ = {};
        }
    }
    return std::move(program_);
}

std::string Checker::spell(TypeId type) const {
    if (type == null_type || type == void_type)
        return type == null_type ? "null" : "no value";
    std::string text;
    dialect_.spell(types_, type, text);
    return quote(text);
}

TypeId Checker::resolve_type(Node type) {
    switch (type.kind()) {
    case Kind::IntegerType: return integer_type;
    case Kind::RealType: return real_type;
    case Kind::StringType: return string_type;
    case Kind::VoidType: return void_type;
    case Kind::PointerType: return types_.pointer_to(resolve_type(type[0]));
    default: {
        std::vector<TypeId> signature;
        for (const Node part : type)
            signature.push_back(signature.empty() ? resolve_type(part) : resolve_value_type(part));
        return types_.function(signature);
    }
    }
}

TypeId Checker::resolve_value_type(Node type) {
    if (!type.is(Kind::VoidType))
        return resolve_type(type);
    diagnostics_.error(type.position(), Code::InvalidType,
                       "no variable or parameter can be '{}'; only a result can", type.text());
    return error_type;
}

TypeId Checker::check_header(Node parameters, Node result) {
    std::vector<TypeId> signature = {resolve_type(result)};
    for (const Node parameter : parameters)
        signature.push_back(record(parameter, resolve_value_type(parameter[0])));
    return types_.function(signature);
}

void Checker::check_function(Node function) {
    const Node qualifier = function[0];
    const Node name = function[2];
    const Node body = function[4];
    const TypeId type = check_header(function[3], function[1]);
    if (body && qualifier.is(Kind::Imported)) {
        diagnostics_.error(qualifier.position(), Code::InvalidQualifier,
                           "'{}' is for what another module defines, so {} can have no body",
                           qualifier.text(), quote(name.text()));
    }
    const bool is_main = name.text() == dialect_.main_name;
    if (is_main && type != types_.function({integer_type})) {
        diagnostics_.error(name.position(), Code::InvalidMain,
                           "{} must be a {} function without parameters", quote(name.text()),
                           spell(integer_type));
    }
    // `public` on a declaration is also how GR8 imports a function: `lower` tells which it was.
    const bool is_public = is_main || qualifier.is(Kind::Public);
    declare({.storage = Storage::Code,
             .type = type,
             .name = name,
             .linkage = is_public ? ir::Linkage::Public : ir::Linkage::Private,
             .is_open = !body,
             .is_main = is_main});
    check_body(function[3], type, body);
}

void Checker::check_body(Node parameters, TypeId type, Node body) {
    const TypeId result = type == error_type ? error_type : types_.result(type);
    const Context outer = std::exchange(context_, {type, result, context_.depth + 1});
    scopes_.open();
    for (const Node parameter : parameters)
        declare({Storage::Local, program_.type_of(parameter), parameter[1]});
    if (body)
        check_block(body);
    scopes_.close();
    context_ = outer;
}

void Checker::check_global(Node variable) {
    const Node qualifier = variable[0];
    const Node value = variable[3];
    const bool is_foreign = qualifier.is(Kind::Foreign);
    const bool is_imported = is_foreign || qualifier.is(Kind::Imported);
    Entity entity{is_foreign ? Storage::Code : Storage::Global,
                  variable[1] ? resolve_value_type(variable[1]) : TypeId(), variable[2]};
    entity.linkage = is_imported                  ? ir::Linkage::External
                     : qualifier.is(Kind::Public) ? ir::Linkage::Public
                                                  : ir::Linkage::Private;

    if (is_imported && value) {
        diagnostics_.error(value.start(), Code::InvalidInitialiser,
                           "'{}' is for what is defined elsewhere, so {} can have no initial value",
                           qualifier.text(), quote(entity.name.text()));
        entity.type = entity.type ? entity.type : error_type;
    } else if (is_foreign && entity.type != error_type && !types_.is_function(entity.type)) {
        diagnostics_.error(qualifier.position(), Code::InvalidQualifier,
                           "only a function can be 'foreign'; import a variable with 'forward'");
        entity.storage = Storage::Global;
    }
    if (is_imported || !value) {
        entity.is_open = is_imported || types_.is_function(entity.type);
        return declare(entity);
    }

    // A function may call itself through the global that it initialises.
    if (const Node literal = ungrouped(value); literal.is(Kind::Lambda)) {
        record(literal, check_header(literal[0], literal[1]));
        entity.type = entity.type ? entity.type : program_.type_of(literal);
        declare(entity);
        return check_constant(value, check_initial_value(variable, entity.type));
    }
    const std::size_t errors = diagnostics_.error_count();
    entity.type = check_initial_value(variable, entity.type);
    if (diagnostics_.error_count() == errors)
        check_constant(value, entity.type);
    declare(entity);
}

/// Returns the type of the variable, which `declared` leaves to the value if it is none.
TypeId Checker::check_initial_value(Node variable, TypeId declared) {
    const Node value = variable[3];
    const TypeId type = check_expression(value);
    if (declared) {
        if (!agrees(value, declared))
            report_mismatch(value, declared, "the initial value of " + quote(variable[2].text()));
        return declared;
    }
    if (type == void_type) {
        diagnostics_.error(value.start(), Code::InvalidType, "this gives no value for {} to take",
                           quote(variable[2].text()));
        return error_type;
    }
    return type == null_type ? generic_pointer_type : type;
}

void Checker::check_constant(Node value, TypeId type) {
    const auto is_literal = [](Node node) {
        return node.is(Kind::Integer) || node.is(Kind::Real) || node.is(Kind::String) ||
               node.is(Kind::Pieces) || node.is(Kind::Null) || node.is(Kind::Lambda);
    };
    if (is_literal(value) || type == error_type || program_.type_of(value) == error_type)
        return;
    const Node inner = ungrouped(value);
    const bool is_code = inner.is(Kind::Name) &&
                         program_.entities[program_.entity_of(inner)].storage == Storage::Code;
    if (!is_literal(inner) && !is_code) {
        if (const std::optional<Node> part = find_variable_part(value)) {
            return diagnostics_.error(part->start(), Code::NotConstant,
                                      "a global's initial value must be a constant");
        }
        if (!evaluate_constant(program_, value, type)) {
            return diagnostics_.error(value.start(), Code::NotConstant,
                                      "this divides by zero, or the least integer by -1");
        }
    }
    if (strict_) {
        diagnostics_.error(value.start(), Code::Extension,
                           "a global's initial value must be a literal; a constant expression is "
                           "an extension");
    }
}

void Checker::check_local(Node variable) {
    if (const Node qualifier = variable[0]) {
        diagnostics_.error(qualifier.position(), Code::InvalidQualifier,
                           "only a global can be '{}'", qualifier.text());
    }
    TypeId type = variable[1] ? resolve_value_type(variable[1]) : TypeId();
    if (variable[3])
        type = check_initial_value(variable, type);
    declare({Storage::Local, type, variable[2]});
}

void Checker::declare(Entity entity) {
    const Node name = entity.name;
    EntityId& id = program_.facts[name.id()].entity;
    if (scopes_.is_declared_here(name)) {
        id = scopes_.find(name).value_or(EntityId());
        return redeclare(program_.entities[id], entity);
    }
    entity.function_depth = context_.depth;
    id = program_.entities.add(entity);
    scopes_.declare(name, id);
    if (scopes_.depth() == 0)
        globals_[name.name()] = id;
}

/// Any number of declarations may go with one definition, if all agree.
void Checker::redeclare(Entity& first, const Entity& second) {
    const Node name = second.name;
    const bool is_code = second.storage == Storage::Code;
    const bool only_declares =
        second.is_open && (is_code || second.linkage == ir::Linkage::External);
    const bool agree =
        first.type == second.type || first.type == error_type || second.type == error_type;
    if (first.storage != second.storage) {
        diagnostics_.error(name.position(), Code::NameClash, "{} is already the name of a {}",
                           quote(name.text()), is_code ? "variable" : "function");
        scopes_.note_declaration(name);
    } else if (!only_declares &&
               (!first.is_open || (second.is_open && first.linkage != ir::Linkage::External))) {
        scopes_.report_redeclared(name,
                                  is_code ? Code::RedeclaredFunction : Code::RedeclaredVariable);
    } else if (!agree) {
        diagnostics_.error(name.position(), Code::DeclarationMismatch,
                           "{} is {} here, but was declared as {}", quote(name.text()),
                           spell(second.type), spell(first.type));
        scopes_.note_declaration(name);
    } else {
        if (first.linkage == ir::Linkage::External || second.linkage == ir::Linkage::Public)
            first.linkage = second.linkage;
        if (!only_declares) {
            first.name = name;
            first.is_open = second.is_open;
        }
    }
    // Nothing says which of the two the uses that follow mean.
    if (!agree)
        first.type = error_type;
}

} // namespace polyc::ist
