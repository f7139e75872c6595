// Checks the names and types of a Grace program. checker.cpp has the declarations and commands,
// and check_expressions.cpp the expressions.
#pragma once

#include "frontends/common/resolver.hpp"
#include "frontends/grace/program.hpp"

namespace polyc::grace {

Program check(const Tree& tree, bool strict, Diagnostics& diagnostics);

class Checker {
public:
    Checker(const Tree& tree, Program& program, bool strict, Diagnostics& diagnostics);

    void check_program();

private:
    /// What is reset on entering a subprogram.
    struct Context {
        SubprogramId subprogram = {}; ///< None among the globals.
        std::size_t loops = 0;
        bool has_return = false;
    };

    // Declarations and commands.
    void check_main();
    void check_declaration(Node declaration);
    void check_declarator(Node declarator, Node type);
    void check_initialiser(Node value, Node type, Variable& variable);
    void declare(Node declarator, Variable variable);
    void check_subprogram(Node declaration);
    void check_has_return(const Subprogram& subprogram);
    void check_statement(Node statement);
    void check_control(Node statement);
    void check_assignment(Node statement);
    void check_return(Node statement);
    Type check_target(Node target, Node source);
    void warn_if_cut(Node value, std::int64_t capacity);

    // Expressions.
    Type check_expression(Node expression);
    Type infer(Node expression);
    Type check_operator(Node operation, Type operands, Type result);
    Type check_equality(Node comparison);
    Type check_conditional(Node conditional);
    Type check_variable(Node use);
    VariableId resolve_variable(Node name);
    Type check_call(Node call);
    void check_argument(Node argument, VariableId parameter);
    /// Checks the expression, and reports it if it has another type. `role` is for the message.
    bool expect(Node expression, Type wanted, std::string_view role);
    bool require(Node expression, Type wanted, std::string_view role);

    const Tree& tree_;
    Program& program_;
    bool strict_;
    Diagnostics& diagnostics_;
    Bindings bindings_;
    Resolver names_;
    Context context_;
    std::size_t calls_ = 0; ///< How many have been checked, which tells if an expression has any.
};

} // namespace polyc::grace
