// Checks Pico and builds the checked tree. With a single type, only names can be wrong.
#include "frontends/common/checker.hpp"
#include "pico.hpp"

namespace pico {
namespace {

using checked::integer_type;

struct FunctionParts : Parts {
    Node name = next();
    Node parameters = next();
    Node body = next();
};

class PicoChecker : public Checker {
public:
    using Checker::Checker;

private:
    /// All headers come first, so that a function may call one that is written after it.
    void check_program(Node root) override {
        std::vector<std::pair<Node, SymbolId>> definitions;
        for (const Node definition : root) {
            if (definition.is(Kind::Function))
                definitions.emplace_back(definition, declare_function({definition}));
        }
        for (const auto& [definition, symbol] : definitions) {
            const FunctionParts function{definition};
            begin_function(definition, function.name, symbol, tree()[symbol].type);
            check_function_body([&] {
                for (const Node parameter : function.parameters)
                    declare(SymbolKind::Parameter, parameter, integer_type);
                check_block(function.body);
            });
        }
    }

    SymbolId declare_function(const FunctionParts& function) {
        const std::vector parameters(function.parameters.size(), integer_type);
        const SymbolId symbol = add_symbol(SymbolKind::Function, function.name,
                                           types().function(integer_type, parameters));
        functions_.introduce(function.name, symbol);
        edit(symbol).linkage = ir::Linkage::Public;
        edit(symbol).is_main = function.name.text() == "main";
        if (tree()[symbol].is_main && !parameters.empty())
            diagnostics_.error(function.name.start(), Code::InvalidMain,
                               "'main' takes no parameters");
        return symbol;
    }

    void check_statement(Node statement) override {
        const AssignParts parts{statement};
        switch (statement.kind()) {
        case Kind::Block: return check_block(statement);
        case Kind::If: return check_if(statement);
        case Kind::While: return check_while(statement);
        case Kind::Break: return check_jump(statement);
        case Kind::Discard: return evaluate(statement, check_expression(operand_of(statement)));
        case Kind::Return:
            return emit(statement, checked::Return{check_expression(operand_of(statement))});
        case Kind::Variable: {
            const ExpressionId value = check_expression(parts.value);
            const SymbolId variable = declare(SymbolKind::Variable, parts.target, integer_type);
            return emit(statement, checked::Declare{variable, value});
        }
        case Kind::Assign: {
            const ExpressionId target = check_expression(parts.target);
            return evaluate(statement, assign(statement, target, check_expression(parts.value)));
        }
        default: {
            checked::Print print{.values = {}, .ends_line = true};
            for (const Node item : statement)
                print.values.push_back(check_expression(item));
            return emit(statement, print);
        }
        }
    }

    ExpressionId check_expression(Node expression) override {
        switch (expression.kind()) {
        case Kind::Integer:
            return add(expression, integer_type, checked::Constant{expression.integer()});
        case Kind::String: return text(expression, expression.string());
        case Kind::Name: return name(expression, names_.variable(expression));
        case Kind::Read: return add(expression, integer_type, checked::Read());
        case Kind::Call: return check_call(expression);
        case Kind::Group: return check_group(expression);
        default: return check_operator(expression, integer_type, integer_type);
        }
    }

    ExpressionId check_call(Node invocation) {
        const CallParts parts{invocation};
        const SymbolId callee = functions_.function(parts.callee);
        SmallList<ExpressionId> arguments;
        for (const Node argument : parts.arguments)
            arguments.push_back(check_expression(argument));
        if (callee)
            check_argument_count(invocation, types().parameters(tree()[callee].type).size(),
                                 diagnostics_);
        return call(invocation, name(parts.callee, callee), arguments);
    }

    Resolver functions_{syntax_, tree(), diagnostics_}; ///< They do not clash with variables.
};

} // namespace

checked::Tree check(const Tree& tree, const TranslationOptions& options, Diagnostics& diagnostics) {
    return Checker::run<PicoChecker>(tree, options, diagnostics);
}

} // namespace pico
