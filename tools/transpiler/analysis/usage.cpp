#include "tools/transpiler/analysis/usage.hpp"

namespace polyc::transpiler {

Usage::Usage(const Draft& draft) : draft_(draft), uses_(draft.tree.symbols.size()) {
    for (const StatementId declaration : draft.tree.declarations)
        visit(declaration);
    const std::vector<FunctionId> functions = draft.functions();
    for (const FunctionId id : functions) {
        function_ = id;
        visit(draft[id].body);
    }
    for (const FunctionId id : functions) {
        const SymbolId symbol = draft[id].symbol;
        if (symbol ? uses_[symbol].all > uses_[symbol].calls : id != draft.tree.main)
            values_.push_back(id);
    }
}

const Uses& Usage::operator[](SymbolId symbol) const {
    return symbol.index < uses_.size() ? uses_[symbol] : unused_;
}

const std::set<SymbolId>& Usage::named_by(FunctionId function) const {
    const auto found = named_.find(function);
    return found != named_.end() ? found->second : no_symbols_;
}

std::set<FunctionId> Usage::callees(FunctionId function) const {
    std::set<FunctionId> found;
    for (const SymbolId symbol : named_by(function)) {
        const FunctionId callee = draft_[symbol].function;
        if (callee && draft_[callee].body)
            found.insert(callee);
    }
    if (indirect_callers_.contains(function))
        found.insert(values_.begin(), values_.end());
    return found;
}

bool Usage::is_recursive(FunctionId function) const {
    std::set<FunctionId> reached;
    std::vector<FunctionId> pending = {function};
    while (!pending.empty() && !reached.contains(function)) {
        const FunctionId caller = pending.back();
        pending.pop_back();
        for (const FunctionId callee : callees(caller)) {
            if (reached.insert(callee).second)
                pending.push_back(callee);
        }
    }
    return reached.contains(function);
}

void Usage::visit(StatementId id) {
    const Statement& statement = draft_[id];
    if (const auto* variable = statement.as<Declare>(); variable && variable->value)
        uses_[variable->symbol].initial = variable->value;
    if (const auto* sweep = statement.as<Sweep>())
        count_assignment(sweep->variable, sweep->start, true);
    for (const ExpressionId operand : operands_of(statement))
        visit(operand, statement.is<Evaluate>());
    for (const StatementId child : children_of(statement))
        visit(child);
}

void Usage::visit(ExpressionId id, bool is_statement) {
    const Expression& expression = draft_[id];
    if (const auto* name = expression.as<Name>()) {
        ++uses_[name->symbol].all;
        uses_[name->symbol].users.insert(function_);
        named_[function_].insert(name->symbol);
    } else if (const auto* assignment = expression.as<Assign>()) {
        count_assignment(assignment->target, assignment->value, is_statement);
    } else if (const auto* address = expression.as<Address>()) {
        const auto* stored = draft_[address->place].as<Assign>();
        const ExpressionId place = stored != nullptr ? stored->target : address->place;
        if (const SymbolId variable = draft_.tree.root_symbol(place))
            ++uses_[variable].addresses;
    } else if (const auto* cell = expression.as<Index>()) {
        ++uses_of(cell->base).indexings;
    } else if (const auto* call = expression.as<Call>()) {
        ++uses_of(call->callee).calls;
        for (const ExpressionId argument : call->arguments)
            ++uses_of(argument).passes;
        const SymbolId callee = draft_.symbol_of(call->callee);
        if (!callee || draft_[callee].kind != SymbolKind::Function)
            indirect_callers_.insert(function_);
    }
    for (const ExpressionId operand : operands_of(expression))
        visit(operand, false);
}

void Usage::count_assignment(ExpressionId target, ExpressionId value, bool is_statement) {
    Uses& uses = uses_of(target);
    ++uses.assignments;
    uses.assigned = value;
    uses.assigners.insert(function_);
    uses.is_assigned_midway = uses.is_assigned_midway || !is_statement;
}

/// What is counted for an expression that is no name goes nowhere.
Uses& Usage::uses_of(ExpressionId name) {
    const SymbolId symbol = draft_.symbol_of(name);
    return symbol ? uses_[symbol] : ignored_;
}

void drop_if_unused(Draft& draft, const std::set<SymbolId>& candidates) {
    if (candidates.empty())
        return;
    const Usage usage(draft);
    draft.rewrite_statements([&](StatementId id, Statements& out) {
        const SymbolId symbol = declared_by(draft, id);
        if (!candidates.contains(symbol) || usage[symbol].all > 0 ||
            draft[symbol].linkage == ir::Linkage::Public)
            out.push_back(id);
    });
}

SymbolId declared_by(const Draft& draft, StatementId id) {
    if (const auto* variable = draft[id].as<Declare>())
        return variable->symbol;
    const auto* definition = draft[id].as<Define>();
    return definition != nullptr ? draft[definition->function].symbol : SymbolId();
}

} // namespace polyc::transpiler
