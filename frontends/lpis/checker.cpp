#include "frontends/lpis/checker.hpp"

#include "frontends/common/checks.hpp"

namespace polyc::lpis {
namespace {

/// `Unknown` is the type of what has been reported, and fits everywhere.
enum class Type : std::uint8_t { Unknown, Integer, Boolean };

std::string_view describe(Type type) {
    return type == Type::Integer ? "an integer" : "a boolean";
}

class Checker {
public:
    Checker(const Tree& tree, Bindings& bindings, Diagnostics& diagnostics)
        : names_(tree, bindings, diagnostics), diagnostics_(diagnostics) {}

    void check_statement(Node statement) {
        switch (statement.kind()) {
        case Kind::Variable: return names_.declare(statement[0], statement);
        case Kind::Function: return check_subprogram(statement);
        case Kind::Program:
        case Kind::List:
        case Kind::Block:
            for (const Node child : statement)
                check_statement(child);
            return;
        case Kind::If:
        case Kind::While:
        case Kind::DoWhile:
            for (const Node child : statement) {
                if (child.is(Kind::Block))
                    check_statement(child);
                else
                    expect(child, Type::Boolean, "a condition");
            }
            return;
        case Kind::Assign:
            check_variable(statement[0]);
            expect(statement[1], Type::Integer, "the value assigned");
            return;
        case Kind::Print: expect(statement[0], Type::Integer, "the value written"); return;
        case Kind::Read: return check_variable(statement[0]);
        case Kind::Call: names_.function(statement[0]); return;
        case Kind::Return: return check_return(statement);
        default: return;
        }
    }

private:
    void check_subprogram(Node subprogram) {
        names_.declare(subprogram[0], subprogram);
        subprogram_ = subprogram;
        names_.open();
        check_statement(subprogram[1]);
        check_statement(subprogram[2]);
        names_.close();
        subprogram_.reset();
    }

    void check_return(Node statement) {
        if (const std::optional<Node> owner = subprogram_) {
            check_return_form(statement, (*owner)[0], gives_value(*owner), diagnostics_);
        } else {
            diagnostics_.error(statement.position(), Code::InvalidReturn,
                               "'RETURN' is only for subprograms; the main body runs to its 'END'");
        }
        for (const Node value : statement)
            expect(value, Type::Integer, "the value returned");
    }

    void check_variable(Node use) {
        if (const std::optional<Node> variable = names_.variable(variable_name(use)))
            check_index_count(use, variable->size() - 1, diagnostics_);
        for (std::size_t at = 1; at < use.size(); ++at)
            expect(use[at], Type::Integer, "an index");
    }

    Type check_expression(Node expression) {
        switch (expression.kind()) {
        case Kind::Integer: return Type::Integer;
        case Kind::String: return Type::Unknown; // The grammar has it only where it is allowed.
        case Kind::Group: return check_expression(expression[0]);
        case Kind::Name:
        case Kind::Index: check_variable(expression); return Type::Integer;
        case Kind::Call:
            if (const std::optional<Node> callee = names_.function(expression[0]))
                check_call_has_value(expression, gives_value(*callee), diagnostics_);
            return Type::Integer;
        case Kind::Not:
        case Kind::And:
        case Kind::Or: return check_operator(expression, Type::Boolean, Type::Boolean);
        default:
            if (!is_comparison(expression.kind()))
                return check_operator(expression, Type::Integer, Type::Integer);
            if (is_comparison(expression[0].kind()))
                return Type::Unknown; // A chain, which `check_syntax` has reported.
            return check_operator(expression, Type::Integer, Type::Boolean);
        }
    }

    Type check_operator(Node operation, Type operands, Type result) {
        for (const Node operand : operation) {
            const Type found = check_expression(operand);
            if (found != operands && found != Type::Unknown && result != Type::Unknown) {
                report(operand, operands, fmt::format("an operand of '{}'", operation.text()));
                result = Type::Unknown;
            }
        }
        return result;
    }

    void expect(Node expression, Type wanted, std::string_view role) {
        const Type found = check_expression(expression);
        if (found != wanted && found != Type::Unknown)
            report(expression, wanted, role);
    }

    void report(Node expression, Type wanted, std::string_view role) {
        const Type found = wanted == Type::Integer ? Type::Boolean : Type::Integer;
        diagnostics_.error(expression.start(), Code::TypeMismatch, "{} must be {}, but this is {}",
                           role, describe(wanted), describe(found));
    }

    Resolver names_;
    Diagnostics& diagnostics_;
    std::optional<Node> subprogram_; ///< None in the main body.
};

} // namespace

Bindings check(const Tree& tree, Diagnostics& diagnostics) {
    Bindings bindings(tree);
    Checker(tree, bindings, diagnostics).check_statement(tree.root());
    return bindings;
}

} // namespace polyc::lpis
