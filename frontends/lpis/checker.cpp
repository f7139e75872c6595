// The rules of LPIS. Variables are integers, and booleans stand only in conditions.
#include "frontends/common/checker.hpp"
#include "frontends/lpis/syntax.hpp"

namespace polyc::lpis {
namespace {

using checked::boolean_type;
using checked::integer_type;
using checked::void_type;

std::string spell(const checked::Types& types, TypeId type) {
    if (types.is_function(type))
        return types.result(type) == void_type ? "PROCEDURE" : "FUNCTION";
    std::string text = type == boolean_type ? "boolean" : "integer";
    for (; types.is_array(type); type = types.target(type))
        text += fmt::format("[{}]", types[type].length);
    return text;
}

class LpisChecker : public Checker {
public:
    LpisChecker(const Tree& syntax, const TranslationOptions& options, Diagnostics& diagnostics)
        : Checker(syntax, options, diagnostics, spell) {}

private:
    void check_program(Node root) override {
        for (const Node part : root) {
            if (!part.is(Kind::Block)) {
                check_statement(part);
                continue;
            }
            begin_main(part, "the main body");
            check_function_body([&] { check_statement(part); });
        }
    }

    void check_statement(Node statement) override {
        switch (statement.kind()) {
        case Kind::List: return check_statements(statement);
        case Kind::Variable: return check_declaration(statement);
        case Kind::Function: return check_subprogram(statement);
        case Kind::Block: return emit_block(statement, [&] { check_statements(statement); });
        case Kind::If: return check_if(statement);
        case Kind::While: return check_while(statement);
        case Kind::DoWhile: return check_do_while(statement);
        case Kind::Assign: return check_assignment(statement);
        case Kind::Read: return check_read(statement);
        case Kind::Print: return check_write(statement);
        case Kind::Call: return evaluate(statement, check_call(statement));
        case Kind::Return: return check_return(statement);
        default: return;
        }
    }

    void check_declaration(Node declaration) {
        const VariableParts variable{declaration};
        TypeId type = integer_type;
        for (const Node size : {variable.columns, variable.rows}) {
            if (size)
                type = types().array_of(type, size.integer());
        }
        emit(declaration, checked::Declare{declare(SymbolKind::Variable, variable.name, type)});
    }

    void check_subprogram(Node definition) {
        const SubprogramParts subprogram{definition};
        const TypeId result = definition.text() == "FUNCTION" ? integer_type : void_type;
        const TypeId type = types().function(result, {});
        const SymbolId symbol = declare(SymbolKind::Function, subprogram.name, type);
        begin_function(definition, subprogram.name, symbol, type);
        subprogram_name_ = subprogram.name;
        check_function_body([&] {
            check_statements(subprogram.variables);
            check_statements(subprogram.body);
        });
        subprogram_name_.reset();
    }

    void check_do_while(Node statement) {
        const DoWhileParts loop{statement};
        const StatementId body = check_loop_body(loop.body);
        emit(statement, checked::Loop{.condition = check_condition(loop.condition),
                                      .body = body,
                                      .tests_first = false});
    }

    void check_assignment(Node statement) {
        const AssignParts parts{statement};
        const ExpressionId target = check_expression(parts.target);
        const ExpressionId value = expect(parts.value, integer_type, "the value assigned");
        evaluate(statement, assign(statement, target, value));
    }

    void check_read(Node statement) {
        const ExpressionId target = check_expression(operand_of(statement));
        const ExpressionId value = add(statement, integer_type, checked::Read());
        evaluate(statement, assign(statement, target, value));
    }

    void check_write(Node statement) {
        const Node item = operand_of(statement);
        emit(statement, checked::Print{{item.is(Kind::String)
                                            ? text(item, item.string())
                                            : expect(item, integer_type, "the value written")}});
    }

    void check_return(Node statement) {
        if (subprogram_name_) {
            check_return_form(statement, *subprogram_name_, result_type() != void_type,
                              diagnostics_);
        } else {
            diagnostics_.error(statement.position(), Code::InvalidReturn,
                               "'RETURN' is only for subprograms; the main body runs to its 'END'");
        }
        const Node value = operand_of(statement);
        emit(statement, checked::Return{value ? expect(value, integer_type, "the value returned")
                                              : ExpressionId()});
    }

    std::string describe(TypeId type) const override {
        return type == integer_type ? "an integer" : "a boolean";
    }

    ExpressionId check_condition(Node condition) override {
        return expect(condition, boolean_type, "a condition");
    }

    ExpressionId check_expression(Node expression) override {
        switch (expression.kind()) {
        case Kind::Integer:
            return add(expression, integer_type,
                       checked::Constant{ir::wrap(ir::Type::I32, expression.integer())});
        case Kind::Group: return check_group(expression);
        case Kind::Name:
        case Kind::Index:
            return check_variable(
                expression, names_.variable(variable_name(expression)),
                [&](Node subscript) { return expect(subscript, integer_type, "an index"); });
        case Kind::Call: {
            const ExpressionId result = check_call(expression);
            const bool has_value =
                check_call_has_value(expression, type_of(result) != void_type, diagnostics_);
            return has_value ? result : invalid(expression);
        }
        case Kind::Not:
        case Kind::And:
        case Kind::Or: return check_operator(expression, boolean_type, boolean_type);
        default:
            if (!is_comparison(expression.kind()))
                return check_operator(expression, integer_type, integer_type);
            if (is_comparison(BinaryParts{expression}.left.kind()))
                return invalid(expression); // A chain, which `check_syntax` has reported.
            return check_operator(expression, integer_type, boolean_type);
        }
    }

    ExpressionId check_call(Node invocation) {
        const Node callee = CallParts{invocation}.callee;
        return call(invocation, name(callee, names_.function(callee)), {});
    }

    std::optional<Node> subprogram_name_; ///< None in the main body.
};

} // namespace

checked::Tree check(const Tree& tree, const TranslationOptions& options, Diagnostics& diagnostics) {
    checked::Tree result = Checker::run<LpisChecker>(tree, options, diagnostics);
    result.needs_a_global = true;
    return result;
}

} // namespace polyc::lpis
