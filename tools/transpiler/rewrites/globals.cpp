// Moves variables, and their initial values, between the top of the file and the functions.
#include "tools/transpiler/analysis/usage.hpp"
#include "tools/transpiler/rewrites/rewrites.hpp"

namespace polyc::transpiler {
namespace {

bool is_zero(const Draft& draft, ExpressionId value) {
    const auto* constant = draft[draft.tree.unconverted(value)].as<Constant>();
    return constant != nullptr && constant->bits == 0;
}

bool can_start_as(const Draft& draft, ExpressionId value) {
    const Expression& inner = draft[draft.tree.unconverted(value)];
    if (inner.is<Elements>() || draft.has(Feature::ConstantGlobals))
        return draft.is_constant(value);
    const auto* number = inner.as<Constant>();
    return draft.has(Feature::Initialisers) &&
           (number != nullptr ? number->bits >= 0 : inner.is<Text>() || inner.is<Lambda>());
}

/// A function that uses a constant declares it again, instead of taking it as a parameter.
void copy_constant(Draft& draft, StatementId declaration, const Uses& uses) {
    const SymbolId original = declared_by(draft, declaration);
    for (const FunctionId user : uses.users) {
        const SymbolId copy = draft.tree.symbols.add(draft[original]);
        draft[copy].owner = user;
        const StatementId body =
            draft.rewrite(draft[user].body, [&](ExpressionId id, ExpressionId) {
                return draft.symbol_of(id) == original ? draft.like(id, Name{copy, user}) : id;
            });
        draft[user].body = body;
        draft.prepend(user, {draft.like(declaration, Declare{copy, uses.initial})});
    }
}

} // namespace

Statements initial_assignments(Draft& draft, const Declare& declaration) {
    if (!declaration.value)
        return {};
    const ExpressionId variable = draft.name(declaration.symbol);
    const auto* elements = draft[declaration.value].as<Elements>();
    if (elements == nullptr && is_zero(draft, declaration.value))
        return {};
    if (elements == nullptr)
        return {draft.assign(variable, declaration.value)};
    Statements assignments;
    for (std::size_t at = 0; at < elements->values.size(); ++at) {
        const ExpressionId value = elements->values[at];
        if (!is_zero(draft, value) || draft.types().is_pointer(draft.type_of(variable)))
            assignments.push_back(draft.assign(draft.cell(variable, draft.number(at)), value));
    }
    return assignments;
}

void move_initialisers(Draft& draft) {
    const FunctionId main = draft.tree.main;
    if (!main || !draft.has(Feature::Globals))
        return;
    Statements start;
    for (StatementId& id : draft.tree.declarations) {
        const auto* global = draft[id].as<Declare>();
        if (global == nullptr || !global->value || can_start_as(draft, global->value))
            continue;
        draft.here = {draft[id].range.start, draft[id].range.start};
        append(start, initial_assignments(draft, *global));
        id = draft.like(id, Declare{global->symbol});
    }
    draft.prepend(main, std::move(start));
}

void localise_globals(Draft& draft) {
    const FunctionId main = draft.tree.main;
    if (!main || (draft.has(Feature::Globals) && !draft.tree.needs_a_global))
        return;
    const Usage usage(draft);
    Statements moved;
    for (const StatementId id : std::exchange(draft.tree.declarations, {})) {
        const auto* global = draft[id].as<Declare>();
        if (global == nullptr || draft.tree.is_external(draft[global->symbol]) ||
            (draft.has(Feature::Globals) && !usage[global->symbol].is_only_used_by(main))) {
            draft.tree.declarations.push_back(id);
            continue;
        }
        const Uses& uses = usage[global->symbol];
        draft[global->symbol].linkage = ir::Linkage::Private;
        if (draft[global->symbol].owner || (!global->value && uses.initial))
            continue; // It is declared twice.
        draft[global->symbol].owner = main;
        if (uses.is_fixed() && uses.initial && draft.is_constant(uses.initial) && uses.all > 0 &&
            !uses.users.contains({}) && !draft.types().is_array(draft[global->symbol].type))
            copy_constant(draft, id, uses);
        else
            moved.push_back(id);
    }
    draft.prepend(main, std::move(moved));
}

void make_global(Draft& draft, SymbolId variable) {
    const FunctionId owner = std::exchange(draft[variable].owner, {});
    if (!owner)
        return;
    if (owner != draft.tree.main)
        draft.qualifiers[variable] = draft[owner].name;
    const FunctionId outer = std::exchange(draft.function, owner);
    const Statements& top = draft.inside(draft[owner].body);
    const StatementId body = draft.rewrite(draft[owner].body, [&](StatementId id, Statements& out) {
        if (declared_by(draft, id) != variable)
            return out.push_back(id);
        const Declare& declaration = *draft[id].as<Declare>();
        const TypeId type = draft[variable].type;
        draft.tree.declarations.push_back(draft.like(id, Declare{variable}));
        const bool runs_once = owner == draft.tree.main && std::ranges::count(top, id) > 0;
        const Statements assignments = initial_assignments(draft, declaration);
        if (!runs_once && draft.types().is_array(type))
            append(out, fill_with_zeros(draft, variable));
        else if (!runs_once && assignments.empty())
            out.push_back(draft.assign(draft.name(variable), draft.zero(type)));
        append(out, assignments);
    });
    draft[owner].body = body;
    draft.function = outer;
}

} // namespace polyc::transpiler
