#include "tools/transpiler/analysis/effects.hpp"

#include "tools/transpiler/natives.hpp"

namespace polyc::transpiler {
namespace {

constexpr SymbolId shared_memory;

bool overlap(const std::set<SymbolId>& some, const std::set<SymbolId>& others) {
    return std::ranges::any_of(some, [&](SymbolId symbol) { return others.contains(symbol); });
}

} // namespace

void Effects::add(const Effects& more) {
    reads.insert(more.reads.begin(), more.reads.end());
    writes.insert(more.writes.begin(), more.writes.end());
    talks = talks || more.talks;
    may_fail = may_fail || more.may_fail;
    uses_mailboxes = uses_mailboxes || more.uses_mailboxes;
}

bool Effects::conflicts_with(const Effects& other) const {
    return overlap(writes, other.reads) || overlap(writes, other.writes) ||
           overlap(other.writes, reads) || (talks && (other.talks || other.may_fail)) ||
           (may_fail && other.talks) || (uses_mailboxes && other.uses_mailboxes);
}

/// The summaries start empty, and grow until no function's changes.
EffectAnalysis::EffectAnalysis(const Draft& draft) : draft_(draft), usage_(draft) {
    const std::vector<FunctionId> functions = draft.functions();
    for (bool has_grown = true; has_grown; known_.clear()) {
        has_grown = false;
        for (const FunctionId id : functions) {
            Effects summary = of(draft[id].body);
            const auto is_own = [&](SymbolId symbol) {
                return symbol && draft[symbol].owner == id;
            };
            std::erase_if(summary.reads, is_own);
            std::erase_if(summary.writes, is_own);
            has_grown = has_grown || summary != summaries_[id];
            summaries_[id] = std::move(summary);
        }
    }
}

const Effects& EffectAnalysis::of(ExpressionId id) {
    const auto found = known_.find(id);
    return found != known_.end() ? found->second : known_.emplace(id, work_out(id)).first->second;
}

Effects EffectAnalysis::of(StatementId id) {
    Effects effects;
    draft_.each_statement(id, [&](StatementId part) {
        const Statement& statement = draft_[part];
        for (const ExpressionId operand : operands_of(statement))
            effects.add(of(operand));
        if (const auto* sweep = statement.as<Sweep>())
            access(sweep->variable, effects, &Effects::writes);
        const auto* array = statement.as<Declare>();
        if (array != nullptr && array->length && !draft_.is_constant(array->length))
            effects.may_fail = true;
        effects.talks = effects.talks || statement.is<Print>();
    });
    return effects;
}

Effects EffectAnalysis::work_out(ExpressionId id) {
    const Expression& expression = draft_[id];
    Effects effects;
    if (expression.is<Name>() || expression.is<Index>()) {
        access(id, effects, &Effects::reads);
    } else if (const auto* address = expression.as<Address>()) {
        access(address->place, effects, nullptr);
    } else if (const auto* assignment = expression.as<Assign>()) {
        effects = of(assignment->value);
        access(assignment->target, effects, &Effects::writes);
    } else if (!expression.is<SizeOf>()) {
        for (const ExpressionId operand : operands_of(expression))
            effects.add(of(operand));
    }

    if (const auto* call = expression.as<Call>()) {
        effects.add(of_call(*call));
    } else if (const auto* allocation = expression.as<Allocate>()) {
        effects.may_fail =
            effects.may_fail || draft_.integer_of(allocation->count).value_or(-1) < 0;
    } else if (expression.is<Read>()) {
        effects.talks = true;
    } else if (const auto* binary = expression.as<Binary>()) {
        const bool divides =
            expression.type != real_type &&
            (binary->operation == Operation::Divide || binary->operation == Operation::Remainder);
        const std::int64_t divisor = draft_.integer_of(binary->right).value_or(0);
        effects.may_fail = effects.may_fail || (divides && (divisor == 0 || divisor == -1));
    }
    return effects;
}

Effects EffectAnalysis::of_call(const Call& call) const {
    Effects effects;
    effects.uses_mailboxes = !draft_.has(Feature::Parameters);
    const auto add_summary = [&](FunctionId callee) {
        if (const auto found = summaries_.find(callee); found != summaries_.end())
            effects.add(found->second);
    };
    const SymbolId callee = draft_.symbol_of(call.callee);
    if (const auto native = draft_.natives.find(callee); native != draft_.natives.end()) {
        effects.talks = native->second->kind == Native::Talks;
        effects.may_fail = native->second->kind == Native::MayFail;
    } else if (!callee || draft_[callee].kind != SymbolKind::Function) {
        std::ranges::for_each(usage_.values(), add_summary);
        effects.talks = true; // It may be a function of the library.
    } else if (!draft_.tree.is_external(draft_[callee])) {
        add_summary(draft_[callee].function);
    } else {
        effects.reads = effects.writes = {shared_memory};
        effects.talks = true;
    }
    return effects;
}

/// Adds what finding a place does, and then adds the place to the reads or the writes.
void EffectAnalysis::access(ExpressionId place, Effects& effects,
                            std::set<SymbolId> Effects::*kind) {
    SymbolId location = shared_memory;
    if (const SymbolId symbol = draft_.symbol_of(place)) {
        if (draft_[symbol].kind == SymbolKind::Function ||
            draft_.types().is_array(draft_[symbol].type))
            return;
        location = location_of(symbol);
    } else if (const auto* cell = draft_[place].as<Index>()) {
        effects.add(of(cell->base));
        effects.add(of(cell->index));
        if (const SymbolId array = draft_.tree.root_symbol(place))
            location = location_of(array);
    } else {
        effects.add(of(place));
    }
    if (kind != nullptr)
        (effects.*kind).insert(location);
}

SymbolId EffectAnalysis::location_of(SymbolId variable) const {
    const Symbol& symbol = draft_[variable];
    const Uses& uses = usage_[variable];
    const bool is_passed = draft_.types().is_array(symbol.type) &&
                           (symbol.kind == SymbolKind::Parameter || uses.all > uses.indexings);
    const bool is_shared =
        is_passed || uses.addresses > 0 || symbol.linkage != ir::Linkage::Private;
    return is_shared ? shared_memory : variable;
}

} // namespace polyc::transpiler
