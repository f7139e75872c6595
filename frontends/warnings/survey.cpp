#include "frontends/warnings/survey.hpp"

#include "frontends/checked/constants.hpp"

#include <algorithm>

namespace polyc::warnings {

void Positions::sort() {
    std::ranges::sort(positions_);
}

bool Positions::any_in(SourceRange range) const {
    const auto first = std::ranges::lower_bound(positions_, range.start);
    return first != positions_.end() && *first < range.end;
}

Survey::Survey(const Tree& tree) : changes(tree.symbols.size()), tree_(tree) {
    for (const ExpressionId id : tree.expressions.ids())
        add_expression(id);
    for (const Statement& statement : tree.statements) {
        if (const auto* again = statement.as<Continue>())
            (again->level == 1 ? continues : exits).add(statement.range.start);
        else if (statement.is<Break>() || statement.is<Return>())
            exits.add(statement.range.start);
    }
    calls.sort();
    exits.sort();
    continues.sort();

    for (const SymbolId id : tree.symbols.ids()) {
        const Symbol& symbol = tree[id];
        uses_external_function |=
            tree.is_external(symbol) && !symbol.uses.empty() && tree.types.is_function(symbol.type);
        changes[id].is_shared |= symbol.linkage != ir::Linkage::Private ||
                                 (symbol.kind == SymbolKind::Parameter &&
                                  tree.types.is_passed_by_reference(symbol.type));
    }
}

void Survey::add_expression(ExpressionId id) {
    const Expression& expression = tree_[id];
    if (const auto* name = expression.as<Name>()) {
        add_name(expression, *name);
    } else if (const auto* binary = expression.as<Binary>()) {
        add_division(id, binary->operation, binary->right);
    } else if (const auto* update = expression.as<Update>()) {
        add_division(id, update->operation, update->value);
    } else if (const auto* assignment = expression.as<Assign>()) {
        if (const SymbolId variable = tree_.root_symbol(assignment->target))
            changes[variable].value = assignment->value;
    } else if (expression.is<Call>()) {
        calls.add(expression.position);
    } else if (expression.is<Text>()) {
        texts.push_back(id);
    } else if (expression.is<Index>()) {
        cells.push_back(id);
    } else if (const auto* address = expression.as<Address>()) {
        if (!cells.empty() && cells.back() == address->place)
            cells.pop_back();
    }
}

void Survey::add_division(ExpressionId id, Operation operation, ExpressionId divisor) {
    // Dividing a real by zero is defined: it gives an infinity.
    if ((operation == Operation::Divide || operation == Operation::Remainder) &&
        tree_.type_of(id) != real_type && evaluate(tree_, divisor) == 0)
        zero_divisions.push_back(id);
}

void Survey::add_name(const Expression& use, const Name& name) {
    if (name.access == Access::Read)
        return;
    Changes& known = changes[name.symbol];
    if (name.access == Access::Share) {
        known.is_shared = true;
        return;
    }
    ++known.count;
    known.last = std::max(known.last, use.position);
    known.is_changed_by_callee |= name.user != tree_[name.symbol].owner;
}

std::size_t Survey::count_changes(SymbolId variable, SourceRange range) const {
    // Uses are listed statement by statement, and a range holds whole statements.
    const SmallList<ExpressionId>& uses = tree_[variable].uses;
    const auto* use = std::partition_point(uses.begin(), uses.end(), [&](ExpressionId id) {
        return tree_[id].position < range.start;
    });
    std::size_t count = 0;
    for (; use != uses.end() && tree_[*use].position < range.end; ++use)
        count += tree_[*use].as<Name>()->access != Access::Read ? 1 : 0;
    return count;
}

bool Survey::may_change_unseen(SymbolId variable, SourceRange range) const {
    return changes[variable].is_shared ||
           (changes[variable].is_changed_by_callee && calls.any_in(range));
}

ExpressionId Survey::only_value(SymbolId variable) const {
    const Changes& known = changes[variable];
    if (tree_[variable].kind != SymbolKind::Variable || known.is_shared)
        return {};
    const ExpressionId initial = tree_.initial_value(variable);
    if (known.count == 0)
        return initial;
    return known.count == 1 && !initial ? known.value : ExpressionId();
}

} // namespace polyc::warnings
