// Builds a checked tree, one node at a time. Each node takes its place in the source from the
// syntax node that it stands for. The builder applies no rule of any language.
#pragma once

#include "frontends/checked/tree.hpp"
#include "frontends/common/tree.hpp"

#include <memory>

namespace polyc::checked {

/// The operation that a syntax node of an operator stands for.
Operation operation_of(frontend::NodeKind kind);

class Builder {
public:
    using Node = frontend::Node;

    Builder(const frontend::Tree& syntax, TypeSpeller speller);

    /// Adding a node invalidates references to the others of its kind.
    const Tree& tree() const { return tree_; }
    Types& types() { return tree_.types; }
    const Types& types() const { return tree_.types; }
    TypeId type_of(ExpressionId id) const { return tree_.type_of(id); }
    Expression& edit(ExpressionId id) { return tree_.expressions[id]; }
    Symbol& edit(SymbolId id) { return tree_.symbols[id]; }

    // Expressions. `add` makes any form; the others also record how each symbol is used.
    template <class Form>
    ExpressionId add(Node source, TypeId type, Form form) {
        const ExpressionId id(tree_.expressions.size());
        // The blank form needs no destructor, and to say so spares a switch over all the forms.
        std::construct_at(&add_blank(source, type).form, std::move(form));
        return id;
    }
    ExpressionId invalid(Node source) { return add(source, error_type, Invalid()); }
    ExpressionId text(Node source, std::string bytes);
    /// A use of `symbol`, or an invalid expression if that is null.
    ExpressionId name(Node source, SymbolId symbol);
    /// Widens the range of `inner` to its parentheses.
    ExpressionId group(Node source, ExpressionId inner);
    /// Leaves alone a value that has the type already, or has a mistake.
    ExpressionId convert(ExpressionId value, TypeId type);
    ExpressionId index(Node source, ExpressionId base, ExpressionId index);
    ExpressionId address(Node source, ExpressionId place);
    ExpressionId call(Node source, ExpressionId callee, SmallList<ExpressionId> arguments,
                      ArgumentOrder order = ArgumentOrder::LeftToRight);
    ExpressionId assign(Node source, ExpressionId target, ExpressionId value);
    /// Records what is done with a place, if it is a variable or a cell of an array.
    void mark(ExpressionId place, Access access);

    // Statements.
    /// Adds a statement to the end of the block that is being built.
    void emit(Node source, Statement::Form form);
    /// Runs `build`, and returns the statement that it emitted, or a `Block` if it was not one.
    template <class Build>
    StatementId gather(Node source, Build build) {
        const std::size_t first = emitted_.size();
        build();
        if (emitted_.size() != first + 1)
            close_block(source, first);
        return take_last();
    }
    /// Runs `build`, and emits a `Block` of the statements that it emitted.
    template <class Build>
    void emit_block(Node source, Build build) {
        const std::size_t first = emitted_.size();
        build();
        close_block(source, first);
    }

    // Symbols and scopes.
    /// A parameter joins the current function's list.
    SymbolId add_symbol(SymbolKind kind, Node name, TypeId type);
    /// The new scope nests in the current one, and becomes the current one.
    void begin_scope(Node source);
    void end_scope() { scope_ = tree_[scope_].parent; }

    // Functions. Each begins a scope, and takes the statements emitted before its end as its body.
    /// `name` is where this definition or prototype names the symbol.
    FunctionId begin_function(Node source, Node name, SymbolId symbol, TypeId type);
    FunctionId begin_lambda(Node source, TypeId type);
    /// For a main program that has no name in the source. Messages call it `name`.
    FunctionId begin_main(Node source, std::string_view name);
    /// Emits a `Define`, unless the function is a lambda.
    void end_function(bool has_body = true);
    /// Null outside all functions.
    FunctionId current_function() const { return function_; }

    /// Gives up the tree. The statements emitted outside functions become its declarations.
    Tree finish();

private:
    struct OpenFunction {
        Node source;
        std::size_t first_statement;
    };

    Expression& add_blank(Node source, TypeId type);
    FunctionId begin(Node source, Function function);
    void close_block(Node source, std::size_t first);
    StatementId take_last();
    void name_lambda(ExpressionId value, SymbolId variable);

    const frontend::Tree& syntax_;
    Tree tree_;
    std::vector<StatementId> emitted_; ///< The statements of all open blocks, outermost first.
    std::vector<OpenFunction> open_functions_;
    FunctionId function_;
    ScopeId scope_ = file_scope;
};

} // namespace polyc::checked
