// The rules of GR8 and MML.
#pragma once

#include "frontends/common/checker.hpp"
#include "frontends/ist/syntax.hpp"

namespace polyc::ist {

using checked::error_type;
using checked::ExpressionId;
using checked::generic_pointer_type;
using checked::integer_type;
using checked::null_type;
using checked::real_type;
using checked::string_type;
using checked::SymbolId;
using checked::SymbolKind;
using checked::TypeId;
using checked::void_type;
using frontend::operand_of;
using frontend::quote;

/// Where the two languages differ once they are parsed.
struct Dialect {
    /// The function where a program starts. Empty if the main program has no name.
    std::string_view main_name;
    /// Whether `?` after an index may belong to its base, as in GR8's `cell 0 at a?`.
    bool base_takes_address;
    /// Whether the name of a function is an expression.
    bool has_function_values;
    checked::TypeSpeller spell;
};

class IstChecker : public frontend::Checker {
public:
    IstChecker(const frontend::Tree& syntax, const TranslationOptions& options,
               Diagnostics& diagnostics, const Dialect& dialect);

private:
    /// The type of a function, and that of each parameter even if the whole is `error_type`.
    struct Signature {
        TypeId type;
        std::vector<TypeId> parameters;
    };

    /// What one declaration says about a name.
    struct Declaration {
        SymbolKind kind;
        Node name;
        TypeId type;
        ir::Linkage linkage = ir::Linkage::Private;
        bool is_open = false; ///< A later declaration may still give it a body or a value.
    };

    // check_declarations.cpp
    void check_program(Node root) override;
    TypeId resolve_type(Node type);
    TypeId resolve_value_type(Node type);
    Signature check_signature(Node parameters, Node result);
    void check_function(Node definition);
    ExpressionId check_lambda(Node lambda, const Signature& signature);
    void check_contents(Node parameters, const Signature& signature, Node body);
    void check_global(Node declaration);
    void check_qualifier(const VariableParts& variable, Declaration& global);
    ExpressionId as_initial_value(ExpressionId value, Node name, TypeId& type);
    void check_constant(Node source, ExpressionId value);
    void check_local(Node declaration);
    SymbolId introduce(const Declaration& declaration);
    void redeclare(SymbolId id, const Declaration& second);

    // check_statements.cpp
    void check_statement(Node statement) override;
    void check_jumps_are_last(Node block);
    void check_sweep(Node statement);
    void check_print(Node statement);
    void check_return(Node statement);

    // check_expressions.cpp
    ExpressionId check_expression(Node expression) override;
    ExpressionId check_condition(Node condition) override;
    ExpressionId check_self(Node self);
    ExpressionId check_name(Node use, bool is_called);
    ExpressionId check_call(Node invocation);
    ExpressionId check_index(Node cell, ExpressionId base);
    ExpressionId check_address(Node expression);
    ExpressionId check_assignment(Node assignment);
    ExpressionId check_logical(Node expression);
    ExpressionId check_sign(Node expression);
    ExpressionId check_binary(Node expression);
    TypeId binary_type(Node expression, TypeId left, TypeId right) const;
    bool require_place(Node source, ExpressionId place);

    // conversions.cpp
    std::string describe(TypeId type) const override;
    bool converts(TypeId from, TypeId to) const;
    ExpressionId check_as(TypeId wanted, Node expression, std::string_view role);
    ExpressionId coerce(ExpressionId value, TypeId wanted);
    ExpressionId report_mismatch(ExpressionId value, TypeId wanted, std::string_view role);
    void adapt(ExpressionId value, TypeId wanted);

    const Dialect& dialect_;
    IdVector<frontend::NameId, SymbolId> globals_;
    IdVector<SymbolId, bool> is_open_;
};

/// For `Stages::check`.
template <const Dialect& dialect>
checked::Tree check(const frontend::Tree& tree, const TranslationOptions& options,
                    Diagnostics& diagnostics) {
    return frontend::Checker::run<IstChecker>(tree, options, diagnostics, dialect);
}

} // namespace polyc::ist
