// Every number converts to every other, so all that the checker needs to know of an expression's
// type is whether it is surely a real.
#include "frontends/cedilha/checker.hpp"

#include "frontends/common/checks.hpp"

namespace polyc::cedilha {
namespace {

bool have_same_type(Node left, Node right) {
    return declared_type(left) == declared_type(right) && is_array(left) == is_array(right);
}

/// Such as `real(int, letra[])`.
std::string signature(Node function) {
    std::string parameters;
    for (const Node parameter : function[2]) {
        parameters += fmt::format("{}{}{}", parameters.empty() ? "" : ", ", parameter[0].text(),
                                  is_array(parameter) ? "[]" : "");
    }
    return fmt::format("{}({})", function[0].text(), parameters);
}

class Checker {
public:
    Checker(const Tree& tree, Bindings& bindings, Diagnostics& diagnostics)
        : functions_(tree, bindings, diagnostics), variables_(tree, bindings, diagnostics),
          bindings_(bindings), diagnostics_(diagnostics), function_(tree.root()),
          definitions_(tree.tokens.names.size()) {}

    void check_function(Node function) {
        if (function[1].is(Kind::Name))
            declare_function(function);
        function_ = function;
        variables_.open();
        for (const Node parameter : function[2])
            declare_variable(parameter);
        check_statement(function[3]);
        variables_.close();
    }

private:
    void declare_function(Node function) {
        const Node name = function[1];
        const std::optional<Node> first = functions_.find(name);
        Position& definition = definitions_[name.name()];
        if (!first || is_prototype(function)) {
            functions_.declare(name, function);
        } else if (definition) {
            diagnostics_.error(name.position(), Code::RedeclaredFunction, "{} is already defined",
                               quote(name.text()));
            diagnostics_.note(definition, "{} was first defined here", quote(name.text()));
        } else {
            bindings_.bind(name, *first);
            check_agreement(*first, function);
        }
        if (!definition && !is_prototype(function))
            definition = name.position();
    }

    void check_agreement(Node prototype, Node function) {
        if (signature(prototype) == signature(function))
            return;
        diagnostics_.error(function[1].position(), Code::DeclarationMismatch,
                           "{} is defined as {}, but its prototype says {}",
                           quote(function[1].text()), signature(function), signature(prototype));
        functions_.note_declaration(function[1]);
    }

    void declare_variable(Node variable) {
        const Node name = variable[1];
        if (functions_.find(name)) {
            diagnostics_.error(name.position(), Code::NameClash, "{} already names a function",
                               quote(name.text()));
            functions_.note_declaration(name);
        }
        variables_.declare(name, variable);
    }

    void check_statement(Node statement) {
        switch (statement.kind()) {
        case Kind::None:
        case Kind::Error: return;
        case Kind::Variable:
            if (statement.size() > 2)
                check_value(statement[2]);
            return declare_variable(statement);
        case Kind::Call: check_call(statement); return;
        case Kind::Break: return check_loop_level(statement, 1, loops_, diagnostics_);
        case Kind::While:
            ++loops_;
            check_children(statement);
            --loops_;
            return;
        case Kind::Return:
            check_return_form(statement, function_[1], declared_type(function_) != ir::Type::Void,
                              diagnostics_);
            return check_children(statement);
        case Kind::Block:
        case Kind::If: return check_children(statement);
        default:
            for (const Node operand : statement)
                check_value(operand);
        }
    }

    void check_children(Node parent) {
        for (const Node child : parent) {
            if (parent.is(Kind::Block) || child.is(Kind::Block))
                check_statement(child);
            else
                check_value(child);
        }
    }

    /// Returns whether it is a real.
    bool check_value(Node expression) {
        switch (expression.kind()) {
        case Kind::Real: return true;
        case Kind::Integer: check_range(expression, INT64_MAX); return false;
        case Kind::Name:
        case Kind::Index: return check_variable(expression);
        case Kind::Size: expect_integer(expression[0], "an array's size"); return false;
        case Kind::Remainder:
            for (const Node operand : expression)
                expect_integer(operand, "an operand of '%'");
            return false;
        case Kind::Call: {
            const std::optional<Node> callee = check_call(expression);
            const ir::Type result = callee ? declared_type(*callee) : ir::Type::I64;
            check_call_has_value(expression, result != ir::Type::Void, diagnostics_);
            return result == ir::Type::F64;
        }
        default: return check_operands(expression);
        }
    }

    bool check_operands(Node operation) {
        if (operation.is(Kind::Negate) && operation[0].is(Kind::Integer)) {
            check_range(operation[0], std::uint64_t{INT64_MAX} + 1);
            return false;
        }
        bool is_real = false;
        for (const Node operand : operation)
            is_real = check_value(operand) || is_real;
        return is_real;
    }

    void check_range(Node integer, std::uint64_t greatest) {
        if (magnitude(integer).value_or(UINT64_MAX) > greatest) {
            diagnostics_.error(integer.position(), Code::NumberOutOfRange,
                               "{} is too large; the greatest integer is {}", quote(integer.text()),
                               INT64_MAX);
        }
    }

    void expect_integer(Node expression, std::string_view role) {
        if (check_value(expression)) {
            diagnostics_.error(expression.start(), Code::TypeMismatch,
                               "{} must be an 'int' or a 'letra', but this is a 'real'", role);
        }
    }

    bool check_variable(Node use) {
        if (use.is(Kind::Index))
            expect_integer(use[1], "an index");
        const std::optional<Node> variable = resolve(variable_name(use), false);
        return variable && check_index_count(use, is_array(*variable) ? 1 : 0, diagnostics_) &&
               declared_type(*variable) == ir::Type::F64;
    }

    /// Returns the callee, if it is known.
    std::optional<Node> check_call(Node call) {
        const std::optional<Node> callee = resolve(call[0], true);
        const bool fits = callee && check_argument_count(call, (*callee)[2].size(), diagnostics_);
        for (std::size_t at = 1; at < call.size(); ++at) {
            if (callee && fits)
                check_argument(call[at], (*callee)[2][at - 1]);
            else
                check_any_argument(call[at]);
        }
        return callee;
    }

    void check_argument(Node argument, Node parameter) {
        if (!is_array(parameter)) {
            check_value(argument);
            return;
        }
        const std::optional<Node> variable = check_any_argument(argument);
        if (variable ? !have_same_type(*variable, parameter)
                     : !ungrouped(argument).is(Kind::Name)) {
            diagnostics_.error(argument.start(), Code::TypeMismatch,
                               "the argument for {} must be the name of an array of '{}'",
                               quote(parameter[1].text()), parameter[0].text());
        }
    }

    /// Returns the variable, if the argument is just a name.
    std::optional<Node> check_any_argument(Node argument) {
        if (ungrouped(argument).is(Kind::Name))
            return resolve(ungrouped(argument), false);
        check_value(argument);
        return std::nullopt;
    }

    /// Functions and variables are looked up apart, so that after a clash both are still known.
    std::optional<Node> resolve(Node name, bool wants_function) {
        Resolver& wanted = wants_function ? functions_ : variables_;
        Resolver& other = wants_function ? variables_ : functions_;
        if (wanted.find(name) || !other.find(name))
            return wants_function ? wanted.function(name) : wanted.variable(name);
        other.report_misuse(name);
        return std::nullopt;
    }

    Resolver functions_;
    Resolver variables_;
    Bindings& bindings_;
    Diagnostics& diagnostics_;
    Node function_;
    std::size_t loops_ = 0;
    IdVector<NameId, Position> definitions_; ///< Where each function got its body.
};

} // namespace

Bindings check(const Tree& tree, Diagnostics& diagnostics) {
    Bindings bindings(tree);
    Checker checker(tree, bindings, diagnostics);
    for (const Node function : tree.root()) {
        if (function.is(Kind::Function))
            checker.check_function(function);
    }
    return bindings;
}

} // namespace polyc::cedilha
