#include "frontends/grace/checker.hpp"

#include "frontends/common/checks.hpp"
#include "support/wording.hpp"

#include <algorithm>
#include <utility>

namespace polyc::grace {
namespace {

Type named_type(Node type) {
    if (!type)
        return Type::Void;
    return type.text() == "int" ? Type::Int : type.text() == "bool" ? Type::Bool : Type::String;
}

std::optional<std::int64_t> written_capacity(Node type) {
    return type.size() > 0 ? std::optional(type[0].integer()) : std::nullopt;
}

std::optional<std::int64_t> literal_length(Node value) {
    value = ungrouped(value);
    return value.is(Kind::String) ? std::optional(std::ssize(value.string())) : std::nullopt;
}

} // namespace

Program check(const Tree& tree, bool strict, Diagnostics& diagnostics) {
    Program program{IdVector<NodeId, Facts>(tree.size())};
    Checker(tree, program, strict, diagnostics).check_program();
    return program;
}

Checker::Checker(const Tree& tree, Program& program, bool strict, Diagnostics& diagnostics)
    : tree_(tree), program_(program), strict_(strict), diagnostics_(diagnostics), bindings_(tree),
      names_(tree, bindings_, diagnostics) {}

void Checker::check_program() {
    for (const Node declaration : tree_.root())
        check_statement(declaration);
    check_main();
}

void Checker::check_main() {
    if (!program_.main) {
        if (!tree_.has_gaps) {
            diagnostics_.error(tree_.tokens.list.back().position, Code::MissingMain,
                               "expected 'def main(): int', which every program ends with");
        }
        return;
    }
    const Subprogram& main = program_.subprograms[program_.main];
    if (main.result != Type::Int || !main.parameters.empty()) {
        diagnostics_.error(main.name().position(), Code::InvalidMain,
                           "the main function must be written 'def main(): int'");
    }
    for (const Node declaration : tree_.root()) {
        if (declaration.position() > main.name().position() && !declaration.is(Kind::Error)) {
            return diagnostics_.error(declaration.position(), Code::MisplacedDeclaration,
                                      "'main' must be the last declaration; move this before it");
        }
    }
}

void Checker::check_declaration(Node declaration) {
    for (std::size_t at = 0; at + 1 < declaration.size(); ++at)
        check_declarator(declaration[at], declaration.back());
}

void Checker::check_declarator(Node declarator, Node type) {
    Variable variable{.name = declarator[0],
                      .type = named_type(type),
                      .owner = context_.subprogram,
                      .is_parameter = declarator.is(Kind::Parameter),
                      .is_array = declarator[1].is(Kind::Size)};
    if (variable.is_parameter)
        return declare(declarator, std::move(variable));
    if (variable.is_array)
        variable.count = declarator[1][0].integer();
    if (variable.type == Type::String)
        variable.capacity = written_capacity(type).value_or(default_capacity);
    if (declarator[2] && !declarator[2].is(Kind::Error))
        check_initialiser(declarator[2], type, variable);
    declare(declarator, std::move(variable));
}

void Checker::check_initialiser(Node value, Node type, Variable& variable) {
    if (!variable.is_array) {
        expect(value, variable.type, "the initial value");
        if (const std::optional<std::int64_t> length = literal_length(value))
            variable.capacity = std::max(*length, written_capacity(type).value_or(0));
        else
            variable.is_elastic = variable.type == Type::String;
        return;
    }
    for (const Node element : value) {
        expect(element, variable.type, "each initial value");
        variable.capacity = std::max(variable.capacity, literal_length(element).value_or(0));
    }
    if (std::cmp_greater(value.size(), variable.count)) {
        diagnostics_.error(value[variable.count].start(), Code::InvalidInitialiser,
                           "{} has room for {}, but is given {}", quote(variable.name.text()),
                           counted(variable.count, "element"), value.size());
    }
}

void Checker::declare(Node declarator, Variable variable) {
    program_.longest_text = std::max(program_.longest_text, variable.capacity);
    const VariableId id = program_.variables.add(std::move(variable));
    program_.facts[declarator.id()].symbol = id.index;
    if (declarator.is(Kind::Parameter))
        program_.subprograms[context_.subprogram].parameters.push_back(id);
    names_.declare(declarator[0], declarator);
}

void Checker::check_subprogram(Node declaration) {
    const SubprogramId id = program_.subprograms.add(
        {declaration, named_type(declaration[2]), written_capacity(declaration[2])});
    program_.facts[declaration.id()].symbol = id.index;
    names_.declare(declaration[0], declaration);
    if (!context_.subprogram && declaration[0].text() == "main")
        program_.main = id;

    const Context outer = std::exchange(context_, {.subprogram = id});
    names_.open();
    for (const Node group : declaration[1])
        check_declaration(group);
    check_statement(declaration[3]);
    names_.close();
    const Subprogram& subprogram = program_.subprograms[id];
    if (subprogram.result != Type::Void && !context_.has_return)
        check_has_return(subprogram);
    context_ = outer;
}

void Checker::check_has_return(const Subprogram& subprogram) {
    const Node name = subprogram.name();
    if (context_.subprogram != program_.main) {
        diagnostics_.error(name.position(), Code::MissingReturn,
                           "{} is a function, so it must have a 'return'", quote(name.text()));
    } else if (strict_) {
        diagnostics_.error(name.position(), Code::Extension,
                           "a 'main' without 'return' is an extension; end it with 'return 0;'");
    }
}

void Checker::check_statement(Node statement) {
    switch (statement.kind()) {
    case Kind::Declaration: return check_declaration(statement);
    case Kind::Function: return check_subprogram(statement);
    case Kind::Block:
        names_.open();
        for (const Node child : statement)
            check_statement(child);
        return names_.close();
    case Kind::If:
    case Kind::While:
    case Kind::For: return check_control(statement);
    case Kind::Break:
    case Kind::Continue: return check_loop_level(statement, 1, context_.loops, diagnostics_);
    case Kind::Assign:
    case Kind::Update: return check_assignment(statement);
    case Kind::Return: return check_return(statement);
    case Kind::Read: check_target(statement[0], statement); return;
    case Kind::Print:
        for (const Node value : statement)
            check_expression(value);
        return;
    case Kind::Call:
        if (const Type result = check_call(statement); result > Type::Void) {
            diagnostics_.error(statement.start(), Code::TypeMismatch,
                               "{} is a function, and only a procedure is called as a command; "
                               "assign its result",
                               quote(statement[0].text()));
        }
        return;
    default:
        // What did not parse may have been a `return`.
        context_.has_return = context_.has_return || statement.size() == 0;
    }
}

void Checker::check_control(Node statement) {
    const std::size_t loops = statement.is(Kind::If) ? 0 : 1;
    context_.loops += loops;
    for (std::size_t at = 0; at < statement.size(); ++at) {
        if (statement.is(Kind::For) ? at == 1 : at % 2 == 0 && at + 1 < statement.size())
            expect(statement[at], Type::Bool, "a condition");
        else
            check_statement(statement[at]);
    }
    context_.loops -= loops;
}

void Checker::check_assignment(Node statement) {
    const Node target = statement[0];
    const Node value = statement[1];
    check_expression(value);
    const Type type = check_target(target, value);

    if (statement.is(Kind::Update)) {
        const std::string role = fmt::format("an operand of '{}'", statement.text());
        if (require(target, Type::Int, role))
            require(value, Type::Int, role);
    } else if (require(value, type, "the value assigned") && type == Type::String) {
        const Variable& variable = program_.variables[program_.variable_of(variable_name(target))];
        if (!variable.is_parameter && !variable.is_elastic)
            warn_if_cut(value, variable.capacity);
    }
}

void Checker::check_return(Node statement) {
    const Subprogram& owner = program_.subprograms[context_.subprogram];
    context_.has_return = true;
    const bool fits =
        check_return_form(statement, owner.name(), owner.result != Type::Void, diagnostics_);
    for (const Node value : statement) {
        if (expect(value, fits ? owner.result : Type::Unknown, "the value returned"))
            warn_if_cut(value, owner.result_capacity.value_or(INT64_MAX));
    }
}

/// `source` is the expression or the `Read` that gives the value, before the target is evaluated.
Type Checker::check_target(Node target, Node source) {
    const std::size_t calls = calls_;
    const Type type = check_expression(target);
    program_.facts[source.id()].needs_snapshot = type == Type::String && calls_ != calls;
    if (type != Type::Unknown) {
        Variable& variable = program_.variables[program_.variable_of(variable_name(target))];
        variable.is_changed = true;
        if (variable.owner != context_.subprogram)
            variable.is_changed_by_inner = true;
        if (variable.is_parameter && type == Type::String)
            program_.changes_string_parameter = true;
    }
    return type;
}

void Checker::warn_if_cut(Node value, std::int64_t capacity) {
    if (const std::int64_t length = literal_length(value).value_or(0); length > capacity) {
        diagnostics_.warning(value.start(), Code::TruncatedString,
                             "this text takes {} bytes and there is room for {}, so it is cut",
                             length, capacity);
    }
}

} // namespace polyc::grace
