// Function values, for a target that cannot convert them. A known function gets a wrapper. One that
// is known only at run time is compared with each function that it can be, to find its wrapper.
#include "tools/transpiler/analysis/usage.hpp"
#include "tools/transpiler/rewrites/rewrites.hpp"

namespace polyc::transpiler {
namespace {

class Wrappers {
public:
    explicit Wrappers(Draft& draft) : draft_(draft) {}

    void run() {
        draft_.rewrite_expressions([&](ExpressionId id, ExpressionId /*before*/) {
            const auto* conversion = draft_[id].as<Convert>();
            return conversion != nullptr && is_function(draft_.type_of(conversion->operand))
                       ? convert(conversion->operand, draft_.type_of(id))
                       : id;
        });
        append(draft_.tree.declarations, std::exchange(added_, {}));
        if (converters_.empty())
            return;
        const Usage usage(draft_);
        for (const SymbolId symbol : draft_.tree.symbols.ids()) {
            if (draft_[symbol].kind == SymbolKind::Function &&
                usage[symbol].all > usage[symbol].calls)
                values_.insert(symbol);
        }
        // A wrapper is one more function that a value can be, and it may need more converters.
        for (std::size_t known = 0; known != wrappers_.size() + converters_.size();) {
            known = wrappers_.size() + converters_.size();
            for (const auto& [types, converter] : std::map(converters_))
                fill(converter, types.first, types.second);
        }
        append(draft_.tree.declarations, added_);
    }

private:
    bool is_function(TypeId type) const { return draft_.types().is_function(type); }

    ExpressionId convert(ExpressionId value, TypeId wanted) {
        const TypeId given = draft_.type_of(value);
        if (given == wanted)
            return value;
        if (!is_function(given))
            return draft_.add(wanted, Convert{value});
        const SymbolId known = draft_.symbol_of(value);
        if (known && draft_[known].kind == SymbolKind::Function)
            return draft_.name(wrapper_of(known, wanted));
        FunctionId& converter = converters_[{given, wanted}];
        if (!converter)
            converter = add_function("convert", wanted, {&given, 1});
        return draft_.call(draft_[converter].symbol, {value});
    }

    FunctionId add_function(const std::string& name, TypeId result, std::span<const TypeId> types) {
        const SourceRange here = std::exchange(draft_.here, {draft_.here.start, draft_.here.start});
        const FunctionId id = draft_.add_function(name, result, {});
        for (const TypeId type : types) {
            const SymbolId parameter = draft_.add_variable(is_function(type) ? "f" : "x", type);
            draft_[parameter].kind = SymbolKind::Parameter;
            draft_[parameter].owner = id;
            draft_[id].parameters.push_back(parameter);
        }
        draft_.update_type(id);
        draft_.floating.insert(draft_[id].symbol);
        added_.push_back(draft_.add(Define{id}));
        draft_.here = here;
        return id;
    }

    SymbolId wrapper_of(SymbolId inner, TypeId type) {
        if (const auto known = wrappers_.find({inner, type}); known != wrappers_.end())
            return known->second;
        const TypeId result = draft_.types().result(type);
        const FunctionId id =
            add_function(draft_[inner].name + "_wrapper", result, draft_.types().parameters(type));
        const SymbolId wrapper = wrappers_[{inner, type}] = draft_[id].symbol;
        values_.insert(wrapper);
        const SourceRange here = std::exchange(draft_.here, draft_[id].range);
        Expressions arguments;
        for (const TypeId own : draft_.types().parameters(draft_[inner].type))
            arguments.push_back(convert(draft_.name(draft_[id].parameters[arguments.size()]), own));
        const ExpressionId value = convert(draft_.call(inner, arguments), result);
        const StatementId body = draft_.block(
            {result == void_type ? draft_.add(Evaluate{value}) : draft_.add(Return{value})});
        draft_[id].body = body;
        draft_.here = here;
        return wrapper;
    }

    void fill(FunctionId converter, TypeId given, TypeId wanted) {
        draft_.here = draft_[converter].range;
        const ExpressionId value = draft_.name(draft_[converter].parameters[0]);
        Statements tests;
        for (const SymbolId candidate : std::set(values_)) {
            if (draft_[candidate].type != given)
                continue;
            const StatementId answer =
                draft_.add(Return{draft_.name(wrapper_of(candidate, wanted))});
            tests.push_back(draft_.when(
                draft_.binary(Operation::Equal, value, draft_.name(candidate)), {answer}));
        }
        tests.push_back(draft_.add(Return{draft_.zero(wanted)}));
        const StatementId body = draft_.block(std::move(tests));
        draft_[converter].body = body;
    }

    Draft& draft_;
    std::map<std::pair<SymbolId, TypeId>, SymbolId> wrappers_;
    std::map<std::pair<TypeId, TypeId>, FunctionId> converters_;
    std::set<SymbolId> values_; ///< The functions that a value can be.
    Statements added_;
};

/// A variable that is given one function, and is only called, is another name for that function.
void replace_other_names(Draft& draft) {
    const Usage usage(draft);
    const auto meaning = [&](SymbolId variable) {
        const Uses& uses = usage[variable];
        if (draft[variable].kind != SymbolKind::Variable || uses.is_assigned_midway ||
            uses.assignments + (uses.initial ? 1 : 0) != 1 ||
            uses.all != uses.calls + uses.assignments)
            return SymbolId();
        const SymbolId value = draft.symbol_of(uses.initial ? uses.initial : uses.assigned);
        return value && draft[value].kind == SymbolKind::Function ? value : SymbolId();
    };
    draft.rewrite_statements([&](StatementId id, Statements& out) {
        const Assign* assignment = draft.assignment_of(id);
        const SymbolId set =
            assignment != nullptr ? draft.symbol_of(assignment->target) : declared_by(draft, id);
        if (!set || !meaning(set))
            out.push_back(id);
    });
    draft.rewrite_expressions([&](ExpressionId id, ExpressionId /*before*/) {
        const SymbolId symbol = draft.symbol_of(id);
        return symbol && meaning(symbol) ? draft.like(id, Name{meaning(symbol), {}}) : id;
    });
}

} // namespace

void wrap_function_values(Draft& draft) {
    Wrappers(draft).run();
    if (!draft.has(Feature::FunctionValues))
        replace_other_names(draft);
}

} // namespace polyc::transpiler
