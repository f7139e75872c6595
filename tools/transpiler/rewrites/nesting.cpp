// Lambda lifting. A function takes as parameters the variables of other functions that it or its
// callees use: a pointer if a function other than its owner may change one, and else its value.
#include "tools/transpiler/analysis/usage.hpp"
#include "tools/transpiler/rewrites/rewrites.hpp"

namespace polyc::transpiler {
namespace {

class Lifter {
public:
    explicit Lifter(Draft& draft) : draft_(draft), usage_(draft), functions_(draft.functions()) {}

    void run() {
        if (!draft_.has(Feature::Parameters))
            share_as_globals();
        find_captures();
        for (const FunctionId id : functions_)
            add_parameters(id);
        draft_.rewrite_expressions(
            [&](ExpressionId id, ExpressionId /*before*/) { return replace(id); });

        Statements lifted;
        draft_.rewrite_statements([&](StatementId id, Statements& out) {
            const bool is_nested = draft_.function && draft_[id].is<Define>();
            (is_nested ? lifted : out).push_back(id);
        });
        for (const StatementId id : lifted) {
            const SymbolId symbol = declared_by(draft_, id);
            draft_.qualifiers[symbol] = draft_[std::exchange(draft_[symbol].owner, {})].name;
            draft_.floating.insert(symbol);
        }
        append(draft_.tree.declarations, lifted);
    }

private:
    bool is_foreign_to(FunctionId function, SymbolId id) const {
        const Symbol& symbol = draft_[id];
        return symbol.kind != SymbolKind::Function && symbol.owner && symbol.owner != function;
    }

    /// A function that is not recursive needs only one of each variable.
    void share_as_globals() {
        for (const SymbolId id : draft_.tree.symbols.ids()) {
            const FunctionId owner = draft_[id].owner;
            if (!owner || draft_[id].kind == SymbolKind::Function ||
                usage_[id].is_only_used_by(owner) || usage_.is_recursive(owner))
                continue;
            if (draft_[id].kind == SymbolKind::Parameter &&
                draft_.types().is_array(draft_[id].type))
                continue;
            if (draft_[id].kind == SymbolKind::Parameter)
                copy_parameter(draft_, owner, id);
            make_global(draft_, id);
        }
    }

    void find_captures() {
        for (bool has_grown = true; has_grown;) {
            has_grown = false;
            for (const FunctionId id : functions_) {
                std::set<SymbolId> needed = usage_.named_by(id);
                for (const FunctionId callee : usage_.callees(id))
                    needed.insert(captures_[callee].begin(), captures_[callee].end());
                std::erase_if(needed, [&](SymbolId symbol) { return !is_foreign_to(id, symbol); });
                has_grown = has_grown || needed != captures_[id];
                captures_[id] = std::move(needed);
            }
        }
    }

    bool is_by_pointer(SymbolId variable) const {
        const Uses& uses = usage_[variable];
        return !draft_.types().is_array(draft_[variable].type) &&
               (uses.addresses > 0 || uses.is_assigned_midway ||
                uses.assigners.size() > uses.assigners.count(draft_[variable].owner));
    }

    void add_parameters(FunctionId id) {
        for (const SymbolId variable : captures_[id]) {
            Symbol parameter = draft_[variable];
            parameter.kind = SymbolKind::Parameter;
            parameter.owner = id;
            if (is_by_pointer(variable))
                parameter.type = draft_.types().pointer_to(parameter.type);
            else if (draft_.types().is_array(parameter.type))
                parameter.type = draft_.types().array_of(draft_.types().target(parameter.type));
            const SymbolId added = draft_.tree.symbols.add(std::move(parameter));
            parameters_[{id, variable}] = added;
            draft_[id].parameters.push_back(added);
        }
        if (!captures_[id].empty())
            draft_.update_type(id);
    }

    /// The variable as the current function reaches it.
    ExpressionId reach(SymbolId variable) {
        const auto parameter = parameters_.find({draft_.function, variable});
        if (parameter == parameters_.end())
            return draft_.name(variable);
        const ExpressionId name = draft_.name(parameter->second);
        return is_by_pointer(variable) ? draft_.cell(name, draft_.number(0)) : name;
    }

    ExpressionId replace(ExpressionId id) {
        if (const SymbolId symbol = draft_.symbol_of(id))
            return parameters_.contains({draft_.function, symbol}) ? reach(symbol)
                                                                   : draft_.retyped(id);
        if (const auto* address = draft_[id].as<Address>())
            return draft_.address(address->place);
        const auto* call = draft_[id].as<Call>();
        const SymbolId callee = call != nullptr ? draft_.symbol_of(call->callee) : SymbolId();
        if (!callee || !draft_[callee].function)
            return id;
        Call longer = *call;
        for (const SymbolId variable : captures_[draft_[callee].function]) {
            const ExpressionId place = reach(variable);
            longer.arguments.push_back(is_by_pointer(variable) ? draft_.address(place) : place);
        }
        return draft_.like(id, std::move(longer));
    }

    Draft& draft_;
    const Usage usage_;
    const std::vector<FunctionId> functions_;
    std::map<FunctionId, std::set<SymbolId>> captures_;
    std::map<std::pair<FunctionId, SymbolId>, SymbolId> parameters_;
};

} // namespace

void lift_functions(Draft& draft) {
    Lifter(draft).run();
}

} // namespace polyc::transpiler
