// Warns of variables that serve nothing, and of addresses that outlive their variables.
#include "frontends/warnings/context.hpp"

#include <algorithm>

namespace polyc::warnings {
namespace {

/// Whether a value may be there for the sake of something other than its variable. Some languages
/// can call a function only by assigning its result, and a lambda is a function of its own.
bool has_own_purpose(const Tree& tree, ExpressionId value) {
    return value &&
           (tree[tree.unconverted(value)].is<Call>() || tree[tree.unconverted(value)].is<Lambda>());
}

/// Whether the program might read a variable. The variable of a `Sweep` is read by its loop.
bool may_be_read(const Tree& tree, const Symbol& variable, const Positions& sweeps) {
    return std::ranges::any_of(variable.uses, [&](ExpressionId id) {
        const Access access = tree[id].as<Name>()->access;
        return access == Access::Read || access == Access::Share || sweeps.any_in(tree[id].range);
    });
}

/// The expression that makes the memory which a pointer points into, if that is plain to see.
ExpressionId origin_of(const Context& context, ExpressionId pointer,
                       bool follows_variables = true) {
    const Tree& tree = context.tree;
    const ExpressionId id = tree.unconverted(pointer);
    if (const auto* offset = tree[id].as<Binary>()) {
        const bool is_left = tree.types.is_pointer(tree.type_of(offset->left));
        return origin_of(context, is_left ? offset->left : offset->right, follows_variables);
    }
    if (const auto* address = tree[id].as<Address>()) {
        const auto* cell = tree[address->place].as<Index>();
        return tree.root_name(address->place) ? id
                                              : origin_of(context, cell->base, follows_variables);
    }
    if (const auto* name = tree[id].as<Name>();
        name && follows_variables && tree[name->symbol].owner) {
        const ExpressionId value = context.survey.only_value(name->symbol);
        return value ? origin_of(context, value, false) : value;
    }
    return tree[id].is<Allocate>() ? id : ExpressionId();
}

void check_returned_pointer(const Context& context, FunctionId function, ExpressionId value) {
    const Tree& tree = context.tree;
    const ExpressionId origin = origin_of(context, value);
    if (!origin)
        return;
    if (const auto* address = tree[origin].as<Address>()) {
        const Symbol& variable = tree[tree.root_symbol(address->place)];
        if (variable.owner != function)
            return;
        context.diagnostics.warning(tree[value].range, Code::DanglingAddress,
                                    "this returns the address of {}, which ends with the function",
                                    in_quotes(variable.name));
        context.diagnostics.note(variable.position, "{} is declared here",
                                 in_quotes(variable.name));
    } else {
        context.diagnostics.warning(tree[value].range, Code::DanglingAddress,
                                    "this returns the address of cells that end with the function");
        if (!tree[value].range.contains(tree[origin].position))
            context.diagnostics.note(tree[origin].position, "they are made here, on the stack");
    }
    context.diagnostics.hint("let the caller make the memory, and pass a pointer to it");
}

} // namespace

void warn_of_unused_variables(const Context& context) {
    const Tree& tree = context.tree;
    Positions sweeps;
    for (const Statement& statement : tree.statements) {
        if (const auto* sweep = statement.as<Sweep>())
            sweeps.add(tree[sweep->variable].position);
    }
    sweeps.sort();
    const auto globals = std::ranges::count_if(tree.symbols, [](const Symbol& symbol) {
        return symbol.kind == SymbolKind::Variable && !symbol.owner;
    });

    for (const SymbolId id : tree.symbols.ids()) {
        const Symbol& variable = tree[id];
        if (variable.kind != SymbolKind::Variable || variable.linkage != ir::Linkage::Private ||
            variable.name.starts_with('_') || may_be_read(tree, variable, sweeps) ||
            has_own_purpose(tree, tree.initial_value(id)) ||
            has_own_purpose(tree, context.survey.changes[id].value))
            continue;
        if (!variable.uses.empty()) {
            context.diagnostics.warning(variable.name_range(), Code::NeverRead,
                                        "{} is given a value, but nothing reads it",
                                        in_quotes(variable.name));
        } else if (variable.owner || globals > 1 || !tree.needs_a_global) {
            context.diagnostics.warning(variable.name_range(), Code::UnusedVariable,
                                        "{} is never used", in_quotes(variable.name));
        }
    }
}

void warn_of_dangling_addresses(const Context& context) {
    const Tree& tree = context.tree;
    for (const FunctionId id : tree.functions.ids()) {
        if (!tree[id].body || !tree.types.is_pointer(tree.types.result(tree[id].type)))
            continue;
        any_statement(tree, tree[id].body, [&](const Statement& statement) {
            if (const auto* exit = statement.as<Return>())
                check_returned_pointer(context, id, exit->value);
            return false;
        });
    }
}

} // namespace polyc::warnings
