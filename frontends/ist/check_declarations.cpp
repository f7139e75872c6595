// Checks types as written, variables and functions.
#include "frontends/checked/constants.hpp"
#include "frontends/ist/checker.hpp"

namespace polyc::ist {

using ir::Linkage;

IstChecker::IstChecker(const frontend::Tree& syntax, const TranslationOptions& options,
                       Diagnostics& diagnostics, const Dialect& dialect)
    : Checker(syntax, options, diagnostics, dialect.spell), dialect_(dialect),
      globals_(syntax.tokens.names.size()) {}

void IstChecker::check_program(Node root) {
    for (const Node declaration : root) {
        if (declaration.is(Kind::Variable)) {
            check_global(declaration);
        } else if (declaration.is(Kind::Function)) {
            check_function(declaration);
        } else if (declaration.is(Kind::Main)) {
            begin_main(declaration, "main");
            check_function_body([&] { check_statement(operand_of(declaration)); });
        }
    }
}

TypeId IstChecker::resolve_type(Node type) {
    switch (type.kind()) {
    case Kind::IntegerType: return integer_type;
    case Kind::RealType: return real_type;
    case Kind::StringType: return string_type;
    case Kind::VoidType: return void_type;
    case Kind::PointerType: return types().pointer_to(resolve_type(operand_of(type)));
    default: {
        const FunctionTypeParts function{type};
        std::vector<TypeId> parameters;
        for (const Node parameter : function.parameters)
            parameters.push_back(resolve_value_type(parameter));
        return types().function(resolve_type(function.result), parameters);
    }
    }
}

TypeId IstChecker::resolve_value_type(Node type) {
    if (!type.is(Kind::VoidType))
        return resolve_type(type);
    diagnostics_.error(type.position(), Code::InvalidType,
                       "no variable or parameter can be '{}'; only a result can", type.text());
    return error_type;
}

IstChecker::Signature IstChecker::check_signature(Node parameters, Node result) {
    Signature signature;
    for (const Node parameter : parameters)
        signature.parameters.push_back(resolve_value_type(ParameterParts{parameter}.type));
    signature.type = types().function(resolve_type(result), signature.parameters);
    return signature;
}

void IstChecker::check_function(Node definition) {
    const FunctionParts function{definition};
    const Signature signature = check_signature(function.parameters, function.result);
    if (function.body && function.qualifier.is(Kind::Imported)) {
        diagnostics_.error(function.qualifier.position(), Code::InvalidQualifier,
                           "'{}' is for what another module defines, so {} can have no body",
                           function.qualifier.text(), quote(function.name.text()));
    }
    const bool is_main = function.name.text() == dialect_.main_name;
    if (is_main && signature.type != types().function(integer_type, {})) {
        diagnostics_.error(function.name.position(), Code::InvalidMain,
                           "{} must be a {} function without parameters",
                           quote(function.name.text()), describe(integer_type));
    }
    // `public` on a prototype is also how GR8 imports: a function that gets no body is external.
    const bool is_public = is_main || function.qualifier.is(Kind::Public);
    const SymbolId symbol = introduce({.kind = SymbolKind::Function,
                                       .name = function.name,
                                       .type = signature.type,
                                       .linkage = is_public ? Linkage::Public : Linkage::Private,
                                       .is_open = !function.body});
    edit(symbol).is_main = is_main;
    begin_function(definition, function.name, symbol, signature.type);
    check_contents(function.parameters, signature, function.body);
}

ExpressionId IstChecker::check_lambda(Node lambda, const Signature& signature) {
    const LambdaParts parts{lambda};
    const checked::FunctionId function = begin_lambda(lambda, signature.type);
    check_contents(parts.parameters, signature, parts.body);
    return add(lambda, signature.type, checked::Lambda{function});
}

/// Checks the parameters and the body of the function just begun, and ends it.
void IstChecker::check_contents(Node parameters, const Signature& signature, Node body) {
    const auto check = [&] {
        auto type = signature.parameters.begin();
        for (const Node parameter : parameters)
            introduce({SymbolKind::Parameter, ParameterParts{parameter}.name, *type++});
        if (body)
            check_statement(body);
    };
    check_function_body(check, bool(body));
}

void IstChecker::check_global(Node declaration) {
    const VariableParts variable{declaration};
    Declaration global{SymbolKind::Variable, variable.name,
                       variable.type ? resolve_value_type(variable.type) : TypeId()};
    check_qualifier(variable, global);
    checked::Declare result;
    const Node literal = frontend::ungrouped(variable.value);

    if (global.linkage == Linkage::External || !variable.value) {
        global.is_open = global.linkage == Linkage::External || types().is_function(global.type);
        result.symbol = introduce(global);
    } else if (literal.is(Kind::Lambda)) {
        // A function may call itself through the global that it initialises.
        const LambdaParts lambda{literal};
        const Signature signature = check_signature(lambda.parameters, lambda.result);
        global.type = global.type ? global.type : signature.type;
        result.symbol = introduce(global);
        const ExpressionId value = group(variable.value, check_lambda(literal, signature));
        result.value = as_initial_value(value, variable.name, global.type);
        check_constant(variable.value, result.value);
    } else {
        const std::size_t errors = diagnostics_.error_count();
        result.value =
            as_initial_value(check_expression(variable.value), variable.name, global.type);
        if (diagnostics_.error_count() == errors && global.type != error_type)
            check_constant(variable.value, result.value);
        result.symbol = introduce(global);
    }
    emit(declaration, result);
}

void IstChecker::check_qualifier(const VariableParts& variable, Declaration& global) {
    const Node qualifier = variable.qualifier;
    if (qualifier.is(Kind::Public))
        global.linkage = Linkage::Public;
    if (!qualifier.is(Kind::Foreign) && !qualifier.is(Kind::Imported))
        return;

    global.linkage = Linkage::External;
    global.kind = qualifier.is(Kind::Foreign) ? SymbolKind::Function : SymbolKind::Variable;
    if (variable.value) {
        diagnostics_.error(variable.value.range(), Code::InvalidInitialiser,
                           "'{}' is for what is defined elsewhere, so {} can have no initial value",
                           qualifier.text(), quote(variable.name.text()));
        global.type = global.type ? global.type : error_type;
    } else if (qualifier.is(Kind::Foreign) && global.type != error_type &&
               !types().is_function(global.type)) {
        diagnostics_.error(qualifier.position(), Code::InvalidQualifier,
                           "only a function can be 'foreign'; import a variable with 'forward'");
        global.kind = SymbolKind::Variable;
    }
}

/// Converts a value to the `type` of its variable. If that is null, the value decides it.
ExpressionId IstChecker::as_initial_value(ExpressionId value, Node name, TypeId& type) {
    if (!type && type_of(value) == void_type) {
        diagnostics_.error(tree()[value].range, Code::InvalidType,
                           "this gives no value for {} to take", quote(name.text()));
        type = error_type;
    } else if (!type) {
        type = type_of(value) == null_type ? generic_pointer_type : type_of(value);
    }
    const ExpressionId converted = coerce(value, type);
    return converted ? converted
                     : report_mismatch(value, type, "the initial value of " + quote(name.text()));
}

void IstChecker::check_constant(Node source, ExpressionId value) {
    const checked::Expression& inner = tree()[tree().unconverted(value)];
    const bool is_literal =
        inner.is<checked::Constant>() || inner.is<checked::Text>() || inner.is<checked::Lambda>();
    if ((is_literal && !source.is(Kind::Group)) || inner.type == error_type)
        return;
    const auto* use = inner.as<checked::Name>();
    const bool is_code = use != nullptr && tree()[use->symbol].kind == SymbolKind::Function;
    if (!is_literal && !is_code) {
        if (const ExpressionId part = checked::find_variable_part(tree(), value)) {
            return diagnostics_.error(tree()[part].range, Code::NotConstant,
                                      "a global's initial value must be a constant");
        }
        if (!checked::evaluate(tree(), value)) {
            return diagnostics_.error(source.range(), Code::NotConstant,
                                      "this divides by zero, or the least integer by -1");
        }
    }
    if (is_strict_) {
        diagnostics_.error(source.range(), Code::Extension,
                           "a global's initial value must be a literal; a constant expression is "
                           "an extension");
    }
}

void IstChecker::check_local(Node declaration) {
    const VariableParts variable{declaration};
    if (variable.qualifier) {
        diagnostics_.error(variable.qualifier.position(), Code::InvalidQualifier,
                           "only a global can be '{}'", variable.qualifier.text());
    }
    TypeId type = variable.type ? resolve_value_type(variable.type) : TypeId();
    ExpressionId value;
    if (variable.value)
        value = as_initial_value(check_expression(variable.value), variable.name, type);
    emit(declaration,
         checked::Declare{introduce({SymbolKind::Variable, variable.name, type}), value});
}

SymbolId IstChecker::introduce(const Declaration& declaration) {
    const Node name = declaration.name;
    if (names_.is_declared_here(name)) {
        redeclare(names_.look_up(name), declaration);
        return names_.look_up(name);
    }
    const SymbolId symbol = declare(declaration.kind, name, declaration.type);
    edit(symbol).linkage = declaration.linkage;
    is_open_.add(declaration.is_open);
    if (!current_function())
        globals_[name.name()] = symbol;
    return symbol;
}

/// Any number of declarations may go with one definition, if all agree.
void IstChecker::redeclare(SymbolId id, const Declaration& second) {
    checked::Symbol& first = edit(id);
    const Node name = second.name;
    const bool is_code = second.kind == SymbolKind::Function;
    const bool only_declares = second.is_open && (is_code || second.linkage == Linkage::External);
    const bool may_be_defined =
        is_open_[id] && (!second.is_open || first.linkage == Linkage::External);
    first.other_declarations.push_back(name.position());

    if (first.kind != second.kind) {
        diagnostics_.error(name.position(), Code::NameClash, "{} is already the name of a {}",
                           quote(name.text()), is_code ? "variable" : "function");
        names_.note_declaration(name);
    } else if (!only_declares && !may_be_defined) {
        names_.report_redeclared(name,
                                 is_code ? Code::RedeclaredFunction : Code::RedeclaredVariable);
    } else if (!checked::agree(first.type, second.type)) {
        diagnostics_.error(name.position(), Code::DeclarationMismatch,
                           "{} is {} here, but was declared as {}", quote(name.text()),
                           describe(second.type), describe(first.type));
        names_.note_declaration(name);
    } else {
        if (first.linkage == Linkage::External || second.linkage == Linkage::Public)
            first.linkage = second.linkage;
        if (!only_declares) {
            std::swap(first.position, first.other_declarations.back());
            is_open_[id] = second.is_open;
        }
    }
    // Nothing says which of the two the uses that follow mean.
    if (!checked::agree(first.type, second.type))
        first.type = error_type;
}

} // namespace polyc::ist
