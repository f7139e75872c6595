// The rules of Grace. Nothing converts, a string variable is a buffer, and an array's bare name is
// only ever an argument.
#pragma once

#include "frontends/common/checker.hpp"
#include "frontends/grace/syntax.hpp"

namespace polyc::grace {

using checked::boolean_type;
using checked::error_type;
using checked::integer_type;
using checked::string_type;
using checked::void_type;

/// Of a string that is declared without one.
inline constexpr std::int64_t default_capacity = 256;

class GraceChecker : public Checker {
public:
    GraceChecker(const Tree& syntax, const TranslationOptions& options, Diagnostics& diagnostics);

private:
    /// What is known of the subprogram whose body is being checked.
    struct Context {
        Node name;
        bool has_return = false;
    };

    // check_declarations.cpp
    void check_program(Node root) override;
    void check_main();
    TypeId written_type(Node type, std::int64_t unwritten_capacity);
    void check_declaration(Node declaration);
    checked::Declare check_variable_declarator(const DeclaratorParts& declarator, Node type);
    checked::Declare check_array_declarator(const DeclaratorParts& declarator, Node type);
    void check_subprogram(Node definition);
    void check_has_return(SymbolId subprogram);

    // check_commands.cpp
    void check_statement(Node statement) override;
    void check_for(Node statement);
    void check_assignment(Node statement);
    void check_update(Node statement);
    void check_call_command(Node statement);
    void check_return(Node statement);
    void warn_if_cut(ExpressionId value, TypeId buffer);

    // check_expressions.cpp
    std::string describe(TypeId type) const override;
    TypeId value_type(TypeId type) const { return types().is_buffer(type) ? string_type : type; }
    ExpressionId check_expression(Node expression) override;
    ExpressionId check_condition(Node condition) override;
    ExpressionId check_place(Node use);
    ExpressionId check_equality(Node comparison);
    ExpressionId check_conditional(Node conditional);
    ExpressionId check_call(Node invocation);
    ExpressionId check_argument(Node argument, SymbolId parameter);
    ExpressionId check_reference(Node argument);

    Context context_{syntax_.root()};
};

} // namespace polyc::grace
