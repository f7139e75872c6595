// Checks Grace's variables and subprograms.
#include "frontends/checked/walk.hpp"
#include "frontends/grace/checker.hpp"
#include "support/wording.hpp"

#include <algorithm>

namespace polyc::grace {
namespace {

std::string spell(const checked::Types& types, TypeId id) {
    const checked::Type& type = types[id];
    const std::string length =
        type.length == checked::unknown_length ? "" : std::to_string(type.length);
    switch (type.kind) {
    case checked::TypeKind::Integer: return "int";
    case checked::TypeKind::Boolean: return "bool";
    case checked::TypeKind::Buffer: return length.empty() ? "string" : "string[" + length + "]";
    case checked::TypeKind::Array: return "[" + length + "]: " + spell(types, type.target);
    case checked::TypeKind::Function:
        return "def(" + checked::spell_parameters(types, id, spell) + ")" +
               (type.target == void_type ? "" : ": " + spell(types, type.target));
    default: return checked::spell_plainly(types, id);
    }
}

} // namespace

checked::Tree check(const Tree& tree, const TranslationOptions& options, Diagnostics& diagnostics) {
    return Checker::run<GraceChecker>(tree, options, diagnostics);
}

GraceChecker::GraceChecker(const Tree& syntax, const TranslationOptions& options,
                           Diagnostics& diagnostics)
    : Checker(syntax, options, diagnostics, spell) {}

void GraceChecker::check_program(Node root) {
    check_statements(root);
    check_main();
}

void GraceChecker::check_main() {
    if (!tree().main) {
        for (const Node declaration : syntax_.root()) {
            if (declaration.is(Kind::Function) &&
                report_misnamed_main(SubprogramParts{declaration}.name, phrasebook, diagnostics_))
                return;
        }
        if (!syntax_.has_gaps) {
            diagnostics_.error(syntax_.tokens.list.back().position, Code::MissingMain,
                               "expected 'def main(): int', which every program ends with");
        }
        return;
    }
    const checked::Function& main = tree()[tree().main];
    if (main.type != types().function(integer_type, {})) {
        diagnostics_.error(main.position, Code::InvalidMain,
                           "the main function must be written 'def main(): int'");
    }
    for (const Node declaration : syntax_.root()) {
        if (declaration.position() > main.position && !declaration.is(Kind::Error)) {
            return diagnostics_.error(declaration.position(), Code::MisplacedDeclaration,
                                      "'main' must be the last declaration; move this before it");
        }
    }
}

TypeId GraceChecker::written_type(Node type, std::int64_t unwritten_capacity) {
    if (!type)
        return void_type;
    if (type.text() != "string")
        return type.text() == "int" ? integer_type : boolean_type;
    const Node capacity = operand_of(type);
    return types().buffer(capacity ? capacity.integer() : unwritten_capacity);
}

void GraceChecker::check_declaration(Node declaration) {
    const DeclarationParts parts{declaration};
    for (const Node variable : parts.declarators) {
        const DeclaratorParts declarator{variable};
        emit(declaration, declarator.size ? check_array_declarator(declarator, parts.type)
                                          : check_variable_declarator(declarator, parts.type));
    }
}

checked::Declare GraceChecker::check_variable_declarator(const DeclaratorParts& declarator,
                                                         Node type) {
    TypeId declared = written_type(type, default_capacity);
    ExpressionId value;
    if (declarator.value && !declarator.value.is(Kind::Error)) {
        value = expect(declarator.value, value_type(declared), "the initial value");
        // A literal gives its own length, unless a greater capacity is written.
        if (const std::string* literal = tree().literal_text(value);
            literal != nullptr && types().is_buffer(declared)) {
            const std::int64_t written = types()[written_type(type, 0)].length;
            declared = types().buffer(std::max(checked::buffer_length(*literal), written));
        }
    }
    return {declare(SymbolKind::Variable, declarator.name, declared), value};
}

checked::Declare GraceChecker::check_array_declarator(const DeclaratorParts& declarator,
                                                      Node type) {
    const std::int64_t length = operand_of(declarator.size).integer();
    TypeId cell = written_type(type, default_capacity);
    checked::Elements elements;
    for (const Node element : declarator.value) {
        if (declarator.value.is(Kind::Error))
            break;
        if (std::cmp_equal(elements.values.size(), length)) {
            diagnostics_.error(element.range(), Code::InvalidInitialiser,
                               "{} has room for {}, but is given {}", quote(declarator.name.text()),
                               counted(length, "element"), declarator.value.size());
        }
        elements.values.push_back(expect(element, value_type(cell), "each initial value"));
        if (const std::string* literal = tree().literal_text(elements.values.back());
            literal != nullptr && types().is_buffer(cell)) {
            cell = types().buffer(std::max(checked::buffer_length(*literal), types()[cell].length));
        }
    }
    const TypeId declared = types().array_of(cell, length);
    const ExpressionId value =
        elements.values.empty() ? ExpressionId() : add(declarator.value, declared, elements);
    return {declare(SymbolKind::Variable, declarator.name, declared), value};
}

void GraceChecker::check_subprogram(Node definition) {
    const SubprogramParts subprogram{definition};
    std::vector<Node> names;
    std::vector<TypeId> parameters;
    for (const Node group : subprogram.parameters) {
        const DeclarationParts parts{group};
        // A string parameter has the capacity of its argument, whatever is written.
        TypeId cell = written_type(parts.type, checked::unknown_length);
        cell = types().is_buffer(cell) ? types().buffer() : cell;
        for (const Node parameter : parts.declarators) {
            const DeclaratorParts declarator{parameter};
            names.push_back(declarator.name);
            parameters.push_back(declarator.size ? types().array_of(cell) : cell);
        }
    }
    const TypeId result = written_type(subprogram.result, checked::unknown_length);
    const TypeId type = types().function(result, parameters);
    const SymbolId symbol = declare(SymbolKind::Function, subprogram.name, type);
    edit(symbol).is_main = !current_function() && subprogram.name.text() == "main";

    const Context outer = std::exchange(context_, {subprogram.name});
    begin_function(definition, subprogram.name, symbol, type);
    check_function_body([&] {
        for (std::size_t which = 0; which < names.size(); ++which)
            declare(SymbolKind::Parameter, names[which], parameters[which]);
        check_block(subprogram.body);
    });
    if (result != void_type && !context_.has_return)
        check_has_return(symbol);
    context_ = outer;
}

void GraceChecker::check_has_return(SymbolId subprogram) {
    const checked::Symbol& symbol = tree()[subprogram];
    // Text that did not parse may have been a `return`.
    const auto is_lost = [](const checked::Statement& it) { return it.is<checked::Invalid>(); };
    if (checked::any_statement(tree(), tree()[symbol.function].body, is_lost))
        return;
    if (!symbol.is_main) {
        diagnostics_.error(symbol.position, Code::MissingReturn,
                           "{} is a function, so it must have a 'return'", quote(symbol.name));
    } else if (is_strict_) {
        diagnostics_.error(symbol.position, Code::Extension,
                           "a 'main' without 'return' is an extension; end it with 'return 0;'");
    }
}

} // namespace polyc::grace
