// The rules of Ç. Every number converts to every other, and an operator works in the wider of its
// operands' types.
#include "frontends/common/checker.hpp"
#include "frontends/cedilha/syntax.hpp"

#include <charconv>
#include <map>

namespace polyc::cedilha {
namespace {

using checked::error_type;
using checked::long_type;
using checked::real_type;
using checked::void_type;

constexpr std::array<std::pair<std::string_view, TypeId>, 4> type_words = {
    {{"int", long_type}, {"real", real_type}, {"letra", checked::byte_type}, {"nada", void_type}}};

TypeId type_named(Node word) {
    return std::ranges::find(type_words, word.text(), [](auto row) { return row.first; })->second;
}

std::string spell(const checked::Types& types, TypeId type) {
    if (types.is_function(type)) {
        return fmt::format("{}({})", spell(types, types.result(type)),
                           checked::spell_parameters(types, type, spell));
    }
    if (types.is_array(type)) {
        const std::int64_t length = types[type].length;
        return fmt::format("{}[{}]", spell(types, types.target(type)),
                           length == checked::unknown_length ? "" : std::to_string(length));
    }
    const auto row = std::ranges::find(type_words, type, [](auto it) { return it.second; });
    return row != type_words.end() ? std::string(row->first) : checked::spell_plainly(types, type);
}

class CedilhaChecker : public Checker {
public:
    CedilhaChecker(const Tree& syntax, const TranslationOptions& options, Diagnostics& diagnostics)
        : Checker(syntax, options, diagnostics, spell), functions_(syntax, tree(), diagnostics) {}

private:
    // Declarations.

    void check_program(Node root) override {
        for (const Node function : root) {
            if (function.is(Kind::Function))
                check_function(function);
        }
    }

    /// The grammar has reported a variable that is `nada`.
    TypeId declared_type(const VariableParts& variable, std::int64_t length) {
        const TypeId cell = type_named(variable.type);
        if (cell == void_type)
            return error_type;
        return variable.is_array() ? types().array_of(cell, length) : cell;
    }

    void check_function(Node definition) {
        const FunctionParts function{definition};
        std::vector<TypeId> parameters;
        for (const Node parameter : function.parameters)
            parameters.push_back(declared_type({parameter}, checked::unknown_length));
        const TypeId type = types().function(type_named(function.result), parameters);

        begin_function(definition, function.name, declare_function(function, type), type);
        function_ = function;
        const auto check_contents = [&] {
            auto parameter_type = parameters.begin();
            for (const Node parameter : function.parameters)
                declare_variable(SymbolKind::Parameter, VariableParts{parameter}.name,
                                 *parameter_type++);
            if (function.body)
                check_statement(function.body);
        };
        check_function_body(check_contents, bool(function.body));
    }

    SymbolId declare_function(const FunctionParts& function, TypeId type) {
        const Node name = function.name;
        const SymbolId first = name.is(Kind::Main) ? SymbolId() : functions_.look_up(name);
        if (first && function.body && !tree()[tree()[first].function].body) {
            define_prototype(first, name, type);
            return first;
        }
        const SymbolId symbol = add_symbol(SymbolKind::Function, name, type);
        if (name.is(Kind::Main)) {
            edit(symbol).is_main = true;
        } else if (first && function.body) {
            diagnostics_.error(name.position(), Code::RedeclaredFunction, "{} is already defined",
                               quote(name.text()));
            diagnostics_.note(tree()[first].position, "{} was first defined here",
                              quote(name.text()));
        } else {
            functions_.introduce(name, symbol);
            parameters_.emplace(symbol, function.parameters);
        }
        return symbol;
    }

    void define_prototype(SymbolId prototype, Node name, TypeId type) {
        checked::Symbol& symbol = edit(prototype);
        symbol.other_declarations.push_back(std::exchange(symbol.position, name.position()));
        if (checked::agree(symbol.type, type))
            return;
        diagnostics_.error(name.position(), Code::DeclarationMismatch,
                           "{} is defined as {}, but its prototype says {}", quote(name.text()),
                           tree().spell(type), tree().spell(symbol.type));
        functions_.note_declaration(name);
    }

    SymbolId declare_variable(SymbolKind kind, Node name, TypeId type) {
        if (functions_.look_up(name)) {
            diagnostics_.error(name.position(), Code::NameClash, "{} already names a function",
                               quote(name.text()));
            functions_.note_declaration(name);
        }
        return declare(kind, name, type);
    }

    void check_declaration(Node declaration) {
        const VariableParts variable{declaration};
        checked::Declare result;
        std::int64_t length = checked::unknown_length;
        if (variable.is_array()) {
            result.length = check_integer(operand_of(variable.suffix), "an array's size");
            const auto* literal = tree()[tree().unconverted(result.length)].as<checked::Constant>();
            length = literal != nullptr && literal->bits >= 0 ? literal->bits : length;
        }
        const TypeId type = declared_type(variable, length);
        if (variable.suffix && !variable.is_array())
            result.value = check_as(type, variable.suffix);
        result.symbol = declare_variable(SymbolKind::Variable, variable.name, type);
        emit(declaration, result);
    }

    // Commands.

    void check_statement(Node statement) override {
        switch (statement.kind()) {
        case Kind::Block: return emit_block(statement, [&] { check_statements(statement); });
        case Kind::Variable: return check_declaration(statement);
        case Kind::If: return check_if(statement);
        case Kind::While: return check_while(statement);
        case Kind::Break: return check_jump(statement);
        case Kind::Call: return evaluate(statement, check_call(statement));
        case Kind::Return: return check_return(statement);
        case Kind::Print:
            return emit(statement, checked::Print{{check_expression(operand_of(statement))}});
        default: return check_assignment(statement);
        }
    }

    /// An `Assign` or a `Read`.
    void check_assignment(Node statement) {
        const AssignParts parts{statement};
        const ExpressionId target = check_expression(parts.target);
        const ExpressionId value = statement.is(Kind::Read)
                                       ? add(statement, type_of(target), checked::Read())
                                       : check_as(type_of(target), parts.value);
        evaluate(statement, assign(statement, target, value));
    }

    void check_return(Node statement) {
        const TypeId result = type_named(function_.result);
        check_return_form(statement, function_.name, result != void_type, diagnostics_);
        const Node value = operand_of(statement);
        emit(statement, checked::Return{value ? check_as(result, value) : ExpressionId()});
    }

    // Expressions.

    ExpressionId check_as(TypeId type, Node expression) {
        return convert(check_expression(expression), type);
    }

    ExpressionId check_integer(Node expression, std::string_view role) {
        const ExpressionId value = check_expression(expression);
        return require_integer(value, role) ? convert(value, long_type) : invalid(expression);
    }

    bool require_integer(ExpressionId value, std::string_view role) {
        if (type_of(value) == real_type) {
            diagnostics_.error(tree()[value].range, Code::TypeMismatch,
                               "{} must be an 'int' or a 'letra', but this is a 'real'", role);
        }
        return type_of(value) != real_type;
    }

    ExpressionId check_expression(Node expression) override {
        switch (expression.kind()) {
        case Kind::Integer: return check_literal(expression, INT64_MAX);
        case Kind::Real: return add(expression, real_type, checked::Constant{expression.integer()});
        case Kind::Character:
            return add(expression, checked::byte_type, checked::Constant{expression.integer()});
        case Kind::String: return text(expression, expression.string());
        case Kind::Group: return check_group(expression);
        case Kind::Name:
        case Kind::Index:
            return check_variable(
                expression, resolve(variable_name(expression), false),
                [&](Node subscript) { return check_integer(subscript, "an index"); });
        case Kind::Call: {
            const ExpressionId result = check_call(expression);
            const bool has_value =
                check_call_has_value(expression, type_of(result) != void_type, diagnostics_);
            return has_value ? result : invalid(expression);
        }
        case Kind::Negate: return check_negation(expression);
        case Kind::Not:
            return operation(expression, checked::boolean_type,
                             check_expression(operand_of(expression)));
        default: return check_binary(expression);
        }
    }

    /// The grammar allows 128 digits, so the lexer cannot refuse an integer that is too large.
    ExpressionId check_literal(Node integer, std::uint64_t greatest) {
        const std::string_view digits = integer.text();
        std::uint64_t value = UINT64_MAX;
        std::from_chars(digits.data(), digits.data() + digits.size(), value);
        if (value <= greatest)
            return add(integer, long_type, checked::Constant{static_cast<std::int64_t>(value)});
        diagnostics_.error(integer.position(), Code::NumberOutOfRange,
                           "{} is too large; the greatest integer is {}", quote(digits), INT64_MAX);
        diagnostics_.hint("with a point it is a 'real': {}.", digits);
        return invalid(integer);
    }

    ExpressionId check_negation(Node negation) {
        const Node operand = operand_of(negation);
        const ExpressionId value = operand.is(Kind::Integer)
                                       ? check_literal(operand, std::uint64_t{INT64_MAX} + 1)
                                       : check_expression(operand);
        return operation(negation, type_of(value), value);
    }

    /// `check_syntax` has reported a condition where a number belongs, and the reverse.
    ExpressionId check_binary(Node expression) {
        const BinaryParts parts{expression};
        const ExpressionId left = check_expression(parts.left);
        const ExpressionId right = check_expression(parts.right);
        if (expression.is(Kind::And) || expression.is(Kind::Or))
            return operation(expression, checked::boolean_type, left, right);

        bool is_valid = checked::is_number(type_of(left)) && checked::is_number(type_of(right));
        for (const ExpressionId operand : {left, right}) {
            if (expression.is(Kind::Remainder) && !require_integer(operand, "an operand of '%'"))
                is_valid = false;
        }
        if (!is_valid)
            return invalid(expression);
        const TypeId wider = std::max(type_of(left), type_of(right));
        const ExpressionId wide_left = convert(left, wider);
        return operation(expression,
                         is_comparison(expression.kind()) ? checked::boolean_type : wider,
                         wide_left, convert(right, wider));
    }

    ExpressionId check_call(Node invocation) {
        const CallParts parts{invocation};
        const SymbolId callee = resolve(parts.callee, true);
        const bool fits =
            callee && check_argument_count(invocation, parameters_.at(callee).size(), diagnostics_);
        SmallList<ExpressionId> arguments;
        for (const Node argument : parts.arguments) {
            arguments.push_back(
                fits ? check_argument(argument, {parameters_.at(callee)[arguments.size()]})
                     : check_reference(argument));
        }
        return call(invocation, name(parts.callee, callee), std::move(arguments));
    }

    ExpressionId check_argument(Node argument, const VariableParts& parameter) {
        const TypeId wanted = declared_type(parameter, checked::unknown_length);
        if (!parameter.is_array())
            return check_as(wanted, argument);
        const ExpressionId array = check_reference(argument);
        const TypeId given = type_of(array);
        if (given != error_type && wanted != error_type &&
            !(types().is_array(given) && types().cell(given) == types().cell(wanted))) {
            diagnostics_.error(argument.range(), Code::TypeMismatch,
                               "the argument for {} must be the name of an array of '{}'",
                               quote(parameter.name.text()), parameter.type.text());
        }
        return array;
    }

    /// An expression that may be the bare name of an array.
    ExpressionId check_reference(Node argument) {
        const Node inner = ungrouped(argument);
        return inner.is(Kind::Name) ? group(argument, name(inner, resolve(inner, false)))
                                    : check_expression(argument);
    }

    /// Functions and variables are looked up apart, so that after a clash both are still known.
    SymbolId resolve(Node name, bool wants_function) {
        Resolver& wanted = wants_function ? functions_ : names_;
        Resolver& other = wants_function ? names_ : functions_;
        if (wanted.look_up(name) || !other.look_up(name))
            return wants_function ? wanted.function(name) : wanted.variable(name);
        other.report_misuse(name);
        return {};
    }

    Resolver functions_;
    std::map<SymbolId, Node> parameters_;    ///< Of each function, as its first header has them.
    FunctionParts function_{syntax_.root()}; ///< The one that is being checked.
};

} // namespace

checked::Tree check(const Tree& tree, const TranslationOptions& options, Diagnostics& diagnostics) {
    return Checker::run<CedilhaChecker>(tree, options, diagnostics);
}

} // namespace polyc::cedilha
