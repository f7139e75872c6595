// Finds the pointers that are arrays in all but name: those that are only indexed and passed, and
// are a parameter, or are given one allocation, or are given one array.
#include "tools/transpiler/analysis/effects.hpp"
#include "tools/transpiler/analysis/ranges.hpp"
#include "tools/transpiler/rewrites/rewrites.hpp"

namespace polyc::transpiler {
namespace {

/// An array whose length has this bound or a lower one is declared with the bound.
constexpr std::int64_t longest_guess = 1'000'000;

/// A variable whose address is taken becomes an array of one cell.
void box_variables(Draft& draft) {
    const Usage usage(draft);
    std::set<SymbolId> boxed;
    for (const SymbolId id : draft.tree.symbols.ids()) {
        if (usage[id].addresses == 0 || draft.types().is_array(draft[id].type))
            continue;
        if (draft[id].kind == SymbolKind::Parameter)
            copy_parameter(draft, draft[id].owner, id);
        draft[id].type = draft.types().array_of(draft[id].type, 1);
        boxed.insert(id);
    }
    draft.rewrite_expressions([&](ExpressionId id, ExpressionId /*before*/) {
        if (boxed.contains(draft.symbol_of(id)))
            return draft.cell(draft.retyped(id), draft.number(0));
        const auto* address = draft[id].as<Address>();
        const auto* cell = address != nullptr ? draft[address->place].as<Index>() : nullptr;
        return cell != nullptr && draft.integer_of(cell->index) == 0 ? cell->base : id;
    });
    draft.rewrite_statements([&](StatementId id, Statements& out) {
        const auto* variable = draft[id].as<Declare>();
        if (variable == nullptr || !variable->value || !boxed.contains(variable->symbol))
            return out.push_back(id);
        const ExpressionId values =
            draft.add(draft[variable->symbol].type, Elements{{variable->value}});
        out.push_back(draft.like(id, Declare{variable->symbol, values}));
    });
}

/// The one value that a pointer variable is given, if it is otherwise only indexed and passed.
ExpressionId only_value(const Draft& draft, const Usage& usage, SymbolId id) {
    const Uses& uses = usage[id];
    if (draft[id].kind != SymbolKind::Variable || !draft.types().is_pointer(draft[id].type) ||
        draft[id].type == generic_pointer_type || uses.is_assigned_midway ||
        uses.all != uses.indexings + uses.passes + uses.assignments ||
        (draft[id].linkage != ir::Linkage::Private && draft.has(Feature::Modules)))
        return {};
    if (uses.assignments == 0)
        return uses.initial;
    const FunctionId owner = draft[id].owner ? draft[id].owner : draft.tree.main;
    const bool starts_null = !uses.initial || draft.is_constant(uses.initial);
    return uses.assignments == 1 && starts_null && uses.assigners.contains(owner) ? uses.assigned
                                                                                  : ExpressionId();
}

/// The variable that a statement declares or assigns as a whole.
SymbolId set_by(const Draft& draft, StatementId id) {
    const Assign* assignment = draft.assignment_of(id);
    return assignment != nullptr ? draft.symbol_of(assignment->target) : declared_by(draft, id);
}

/// Whether a statement at the top of its function's body gives the variable this value.
bool is_set_at_top(const Draft& draft, SymbolId variable, ExpressionId value) {
    const FunctionId owner = draft[variable].owner ? draft[variable].owner : draft.tree.main;
    return std::ranges::any_of(draft.inside(draft[owner].body), [&](StatementId id) {
        const Assign* assignment = draft.assignment_of(id);
        return assignment != nullptr ? assignment->value == value
                                     : operands_of(draft[id]).contains(value);
    });
}

void replace_allocations(Draft& draft) {
    const Usage usage(draft);
    const Ranges ranges(draft);
    EffectAnalysis effects(draft);
    std::map<SymbolId, ExpressionId> counts;
    for (const SymbolId id : draft.tree.symbols.ids()) {
        const ExpressionId value = only_value(draft, usage, id);
        const auto* allocation = value ? draft[value].as<Allocate>() : nullptr;
        if (allocation == nullptr)
            continue;
        const Interval count = ranges.of(allocation->count);
        const bool may_guess = !draft.has(Feature::RunTimeLengths) && !draft.has(Feature::Pointers);
        const bool is_known =
            count.low >= 0 && effects.of(allocation->count).is_pure() &&
            (count.low == count.high || (may_guess && count.high <= longest_guess));
        // With pointers, one into an array could outlive the array's block.
        const bool may_escape =
            usage[id].passes > 0 ||
            std::ranges::any_of(draft.tree.expressions, [&](const Expression& expression) {
                const auto* address = expression.as<Address>();
                return address != nullptr && draft.mentions(address->place, id);
            });
        if (draft.has(Feature::Pointers) &&
            (!is_known || (may_escape && !is_set_at_top(draft, id, value))))
            continue;
        draft[id].type = draft.types().array_of(draft.types().target(draft[id].type),
                                                is_known ? count.high : unknown_length);
        counts[id] = allocation->count;
    }
    draft.rewrite_statements([&](StatementId id, Statements& out) {
        const SymbolId array = set_by(draft, id);
        if (!counts.contains(array))
            return out.push_back(id);
        const bool is_known = draft.types()[draft[array].type].length != unknown_length;
        const bool allocates = !draft[id].is<Declare>() || usage[array].assignments == 0;
        if (is_known ? draft[id].is<Declare>() : allocates)
            out.push_back(
                draft.like(id, Declare{array, {}, is_known ? ExpressionId() : counts[array]}));
    });
}

void replace_parameters(Draft& draft) {
    const Usage usage(draft);
    for (const FunctionId id : draft.functions()) {
        for (const SymbolId parameter : draft[id].parameters) {
            const TypeId type = draft[parameter].type;
            const Uses& uses = usage[parameter];
            if (draft.types().is_pointer(type) && type != generic_pointer_type &&
                uses.all == uses.indexings + uses.passes)
                draft[parameter].type = draft.types().array_of(draft.types().target(type));
        }
        draft.update_type(id);
    }
}

/// Says whether it found any.
bool replace_aliases(Draft& draft) {
    const Usage usage(draft);
    std::map<SymbolId, SymbolId> arrays;
    for (const SymbolId id : draft.tree.symbols.ids()) {
        const ExpressionId value = only_value(draft, usage, id);
        const SymbolId array = value ? draft.symbol_of(value) : SymbolId();
        if (array && draft.types().is_array(draft[array].type) &&
            (!draft[array].owner || draft[array].owner == draft[id].owner))
            arrays[id] = array;
    }
    draft.rewrite_statements([&](StatementId id, Statements& out) {
        if (!arrays.contains(set_by(draft, id)))
            out.push_back(id);
    });
    draft.rewrite_expressions([&](ExpressionId id, ExpressionId /*before*/) {
        const auto alias = arrays.find(draft.symbol_of(id));
        return draft.retyped(alias != arrays.end() ? draft.like(id, Name{alias->second, {}}) : id);
    });
    return !arrays.empty();
}

} // namespace

void replace_pointers(Draft& draft) {
    const auto is_pointer = [&](const auto& node) { return draft.types().is_pointer(node.type); };
    if (std::ranges::none_of(draft.tree.symbols, is_pointer) &&
        std::ranges::none_of(draft.tree.expressions, is_pointer))
        return;
    if (draft.has(Feature::Pointers)) {
        replace_allocations(draft);
        return draft.rewrite_expressions(
            [&](ExpressionId id, ExpressionId) { return draft.retyped(id); });
    }
    box_variables(draft);
    replace_allocations(draft);
    replace_parameters(draft);
    while (replace_aliases(draft)) {
    }
}

} // namespace polyc::transpiler
