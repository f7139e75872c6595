// The base of each language's checker. It has the rules that the languages share: scopes, blocks,
// conditionals, loops and uses of variables. A language adds its own expressions and statements.
#pragma once

#include "frontends/checked/builder.hpp"
#include "frontends/common/checks.hpp"
#include "frontends/common/language.hpp"
#include "frontends/common/parts.hpp"
#include "frontends/common/resolver.hpp"

#include <utility>

namespace polyc::frontend {

using checked::ExpressionId;
using checked::StatementId;
using checked::SymbolId;
using checked::SymbolKind;
using checked::TypeId;

class Checker : protected checked::Builder {
public:
    Checker(const Tree& syntax, const TranslationOptions& options, Diagnostics& diagnostics,
            checked::TypeSpeller speller = checked::spell_plainly);
    virtual ~Checker() = default;

    /// For `Stages::check`: runs a language's checker over a file. Its constructor gets `extra`.
    template <class Derived, class... Extra>
    static checked::Tree run(const Tree& syntax, const TranslationOptions& options,
                             Diagnostics& diagnostics, const Extra&... extra) {
        Derived checker(syntax, options, diagnostics, extra...);
        return static_cast<Checker&>(checker).check_file();
    }

protected:
    virtual void check_program(Node root) = 0;
    /// Emits what the statement means, which may be several statements or none.
    virtual void check_statement(Node statement) = 0;
    virtual ExpressionId check_expression(Node expression) = 0;
    /// A language whose conditions have a type of their own checks that here.
    virtual ExpressionId check_condition(Node condition) { return check_expression(condition); }
    /// What messages call a value of this type, such as "an integer".
    virtual std::string describe(TypeId type) const { return quote(tree().spell(type)); }

    // Statements.
    /// Checks each child as a statement.
    void check_statements(Node parent);
    /// A `Block` that is a scope of its own.
    void check_block(Node block);
    /// A statement that is part of another.
    StatementId check_body(Node body);
    StatementId check_loop_body(Node body);
    void check_if(Node statement);
    void check_while(Node statement);
    /// A `Break` or a `Continue`. Its child, if it has one, says which loop.
    void check_jump(Node jump);
    void evaluate(Node statement, ExpressionId expression) {
        emit(statement, checked::Evaluate{expression});
    }

    // Names.
    void open_scope(Node source);
    void close_scope();
    SymbolId declare(SymbolKind kind, Node name, TypeId type);
    /// Runs `check` inside the function just begun, where no outer loop counts, and then ends it.
    template <class Check>
    void check_function_body(Check check, bool has_body = true) {
        const std::size_t outer_loops = std::exchange(loop_depth_, 0);
        names_.open();
        check();
        names_.close();
        loop_depth_ = outer_loops;
        end_function(has_body);
    }
    /// What the function that is being checked returns.
    TypeId result_type() const { return types().result(tree()[current_function()].type); }

    // Expressions.
    ExpressionId check_group(Node parentheses);
    /// A `Name`, or an `Index` of a name, which must have one index for each dimension.
    /// `check_index` is given each index.
    template <class CheckIndex>
    ExpressionId check_variable(Node use, SymbolId variable, CheckIndex check_index) {
        ExpressionId place = name(variable_name(use), variable);
        const bool fits = type_of(place) != checked::error_type &&
                          check_index_count(use, types().dimensions(type_of(place)), diagnostics_);
        for (const Node subscript : IndexParts{use}.indices)
            place = index(use, place, check_index(subscript));
        return fits || type_of(place) == checked::error_type ? place : invalid(use);
    }
    /// An operator with one or two operands, which have been checked.
    ExpressionId operation(Node source, TypeId type, ExpressionId left, ExpressionId right = {});

    // For languages in which no type converts to another. `role` names the value in a message.
    /// Reports a value that has another type, and returns whether it has this one.
    bool require(ExpressionId value, TypeId wanted, std::string_view role);
    /// Checks an expression, and requires its type.
    ExpressionId expect(Node expression, TypeId wanted, std::string_view role);
    /// An operator whose operands must all have one type.
    ExpressionId check_operator(Node expression, TypeId operands, TypeId result);

    const Tree& syntax_;
    bool is_strict_;
    Diagnostics& diagnostics_;
    Resolver names_;

private:
    checked::Tree check_file();

    std::size_t loop_depth_ = 0;
};

} // namespace polyc::frontend
