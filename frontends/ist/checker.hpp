// Resolves names and finds the type of every expression, in one walk over the tree.
#pragma once

#include "frontends/common/scopes.hpp"
#include "frontends/ist/program.hpp"

namespace polyc::ist {

class Checker {
public:
    Checker(const frontend::Tree& tree, const Dialect& dialect, bool strict,
            Diagnostics& diagnostics);

    Program check_program(Node root);

private:
    /// The function whose body is being checked.
    struct Context {
        TypeId type = {}; ///< None in a main program without a name.
        TypeId result = {};
        std::uint32_t depth = 0;
        std::size_t loops = 0;
    };

    // check_declarations.cpp
    TypeId resolve_type(Node type);
    TypeId resolve_value_type(Node type);
    TypeId check_header(Node parameters, Node result);
    void check_function(Node function);
    void check_body(Node parameters, TypeId type, Node body);
    void check_global(Node variable);
    TypeId check_initial_value(Node variable, TypeId declared);
    void check_constant(Node value, TypeId type);
    void check_local(Node variable);
    void declare(Entity entity);
    void redeclare(Entity& first, const Entity& second);

    // check_statements.cpp
    void check_block(Node block);
    void check_statement(Node statement);
    void check_loop_body(Node body);
    void check_sweep(Node sweep);
    void check_print(Node print);
    void check_return(Node statement);

    // check_expressions.cpp
    TypeId check_expression(Node expression);
    TypeId find_type(Node expression);
    TypeId check_name(Node name, bool is_called);
    TypeId check_call(Node call);
    TypeId check_index(Node index, TypeId base);
    TypeId check_address(Node address);
    TypeId check_assignment(Node assignment);
    TypeId check_sign(Node expression);
    TypeId check_binary(Node expression);
    TypeId binary_type(Node expression, TypeId left, TypeId right) const;
    bool require_place(Node expression);
    void require(Node expression, TypeId wanted, std::string_view role);
    bool agrees(Node expression, TypeId wanted);
    void report_mismatch(Node expression, TypeId wanted, std::string_view role);
    void adapt(Node expression, TypeId wanted);

    TypeId record(Node node, TypeId type) { return program_.facts[node.id()].type = type; }
    std::string spell(TypeId type) const;

    const Dialect& dialect_;
    bool strict_;
    Diagnostics& diagnostics_;
    Program program_;
    Types& types_ = program_.types;
    frontend::Scopes<EntityId> scopes_;
    IdVector<frontend::NameId, EntityId> globals_;
    Context context_;
};

} // namespace polyc::ist
