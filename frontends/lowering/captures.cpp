#include "frontends/lowering/captures.hpp"

#include <algorithm>

namespace polyc::lowering {
namespace {

bool is_nested(const Function& function) {
    return function.parent && function.symbol;
}

std::vector<FunctionId> find_callers(const Tree& tree, const Function& function) {
    std::vector<FunctionId> callers;
    for (const ExpressionId use : tree[function.symbol].uses)
        callers.push_back(tree[use].as<Name>()->user);
    std::ranges::sort(callers);
    callers.erase(std::unique(callers.begin(), callers.end()), callers.end());
    return callers;
}

} // namespace

Captures::Captures(const Tree& tree)
    : captures_(tree.functions.size()), is_by_value_(tree.symbols.size()) {
    if (std::ranges::none_of(tree.functions, is_nested))
        return;
    Callers callers;
    for (const Function& function : tree.functions)
        callers.add(is_nested(function) ? find_callers(tree, function) : std::vector<FunctionId>());
    for (const SymbolId id : tree.symbols.ids()) {
        if (tree[id].owner && tree[id].kind != SymbolKind::Function)
            spread(tree, id, callers);
    }
}

/// A variable spreads from the functions that name it up the call graph, and stops at its owner.
void Captures::spread(const Tree& tree, SymbolId id, const Callers& callers) {
    const Symbol& variable = tree[id];
    bool is_by_value = !tree.types.is_passed_by_reference(variable.type);
    std::vector<FunctionId> pending;
    for (const ExpressionId use : variable.uses) {
        const Name& name = *tree[use].as<Name>();
        const bool is_inner = name.user != variable.owner;
        if (is_inner)
            pending.push_back(name.user);
        if (name.access == Access::Share || (is_inner && name.access != Access::Read))
            is_by_value = false;
    }
    is_by_value_[id] = is_by_value;

    while (!pending.empty()) {
        const FunctionId user = pending.back();
        pending.pop_back();
        std::vector<SymbolId>& captures = captures_[user];
        if (user == variable.owner || (!captures.empty() && captures.back() == id))
            continue;
        captures.push_back(id);
        pending.insert(pending.end(), callers[user].begin(), callers[user].end());
    }
}

} // namespace polyc::lowering
