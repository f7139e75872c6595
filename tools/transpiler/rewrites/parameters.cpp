// Rewrites for a target whose functions take no parameters. `sequence` passes the numbers.
#include "tools/transpiler/analysis/usage.hpp"
#include "tools/transpiler/rewrites/rewrites.hpp"

namespace polyc::transpiler {
namespace {

/// With more copies of one function, a program would no longer be the same one to its reader.
constexpr std::size_t most_copies = 16;

class Specialiser {
public:
    explicit Specialiser(Draft& draft) : draft_(draft), usage_(draft) {}

    void run() {
        for (const FunctionId id : draft_.functions()) {
            if (!takes_arrays(id))
                pending_.push_back(id);
        }
        while (!pending_.empty()) {
            const FunctionId id = draft_.function = pending_.back();
            pending_.pop_back();
            const StatementId body = draft_.rewrite(
                draft_[id].body, [&](ExpressionId now, ExpressionId) { return replace_call(now); });
            draft_[id].body = body;
        }
        for (const StatementId id : std::exchange(draft_.tree.declarations, {})) {
            const auto* definition = draft_[id].as<Define>();
            if (definition == nullptr || !takes_arrays(definition->function)) {
                draft_.tree.declarations.push_back(id);
                continue;
            }
            for (const auto& [arrays, copy] : copies_[definition->function]) {
                if (copies_[definition->function].size() > 1)
                    name_after(copy, arrays);
                draft_.tree.declarations.push_back(draft_.like(id, Define{copy}));
            }
        }
        for (const SymbolId array : passed_)
            make_global(draft_, array);
    }

private:
    using Arrays = std::vector<SymbolId>;

    bool is_array(SymbolId symbol) const {
        return symbol && draft_.types().is_array(draft_[symbol].type);
    }
    bool takes_arrays(FunctionId id) const {
        return std::ranges::any_of(draft_[id].parameters,
                                   [&](SymbolId one) { return is_array(one); });
    }

    ExpressionId replace_call(ExpressionId id) {
        const auto* call = draft_[id].as<Call>();
        const SymbolId callee = call != nullptr ? draft_.symbol_of(call->callee) : SymbolId();
        const FunctionId function = callee ? draft_[callee].function : FunctionId();
        if (!function || !takes_arrays(function))
            return id;
        Arrays arrays;
        Call shorter = {{}, {}, call->order};
        for (std::size_t at = 0; at < call->arguments.size(); ++at) {
            if (!is_array(draft_[function].parameters[at])) {
                shorter.arguments.push_back(call->arguments[at]);
                continue;
            }
            const SymbolId array = draft_.symbol_of(call->arguments[at]);
            if (!is_array(array) || !share(array, draft_[id].position))
                return id;
            arrays.push_back(array);
        }
        if (!copies_[function].contains(arrays) && copies_[function].size() == most_copies) {
            draft_.refuse(draft_[id].position, "has no parameters, and this function is given too "
                                               "many different arrays to be copied for each");
            return id;
        }
        if (!copies_[function].contains(arrays))
            copies_[function][arrays] = copy(function, arrays);
        shorter.callee = draft_.name(draft_[copies_[function][arrays]].symbol);
        return draft_.like(id, std::move(shorter));
    }

    bool share(SymbolId array, Position position) {
        const FunctionId owner = draft_[array].owner;
        if (owner && usage_.is_recursive(originals_.contains(owner) ? originals_[owner] : owner)) {
            draft_.refuse(position, "has no parameters, so a recursive function cannot share a "
                                    "variable of its own with another call");
            return false;
        }
        passed_.insert(array);
        return true;
    }

    FunctionId copy(FunctionId original, const Arrays& arrays) {
        const FunctionId id = draft_.tree.functions.add(draft_[original]);
        std::map<SymbolId, SymbolId> renamed;
        const auto copy_of = [&](SymbolId symbol) {
            if (!renamed.contains(symbol)) {
                renamed[symbol] = draft_.tree.symbols.add(draft_[symbol]);
                draft_[renamed[symbol]].owner = id;
                if (draft_.invented.contains(symbol))
                    draft_.invented.insert(renamed[symbol]);
            }
            return renamed[symbol];
        };
        const SymbolId symbol = draft_.tree.symbols.add(draft_[draft_[original].symbol]);
        draft_[symbol].function = id;
        draft_[id].symbol = symbol;
        auto array = arrays.begin();
        for (const SymbolId parameter : std::exchange(draft_[id].parameters, {})) {
            if (is_array(parameter))
                renamed[parameter] = *array++;
            else
                draft_[id].parameters.push_back(copy_of(parameter));
        }
        draft_.update_type(id);

        const SourceRange here = draft_.here;
        StatementId body = draft_.rewrite(draft_[id].body, [&](ExpressionId now, ExpressionId) {
            const SymbolId used = draft_.symbol_of(now);
            if (!used || draft_[used].owner != original)
                return now;
            return draft_.retyped(draft_.like(now, Name{copy_of(used), id}));
        });
        body = draft_.rewrite(body, [&](StatementId statement, Statements& out) {
            const auto* local = draft_[statement].as<Declare>();
            out.push_back(local == nullptr
                              ? statement
                              : draft_.like(statement, Declare{copy_of(local->symbol), local->value,
                                                               local->length}));
        });
        draft_.here = here;
        draft_[id].body = body;
        originals_[id] = original;
        pending_.push_back(id);
        return id;
    }

    void name_after(FunctionId id, const Arrays& arrays) {
        for (const SymbolId array : arrays)
            draft_[id].name += '_' + draft_[array].name;
        draft_[draft_[id].symbol].name = draft_[id].name;
    }

    Draft& draft_;
    const Usage usage_;
    std::vector<FunctionId> pending_;
    std::map<FunctionId, std::map<Arrays, FunctionId>> copies_;
    std::map<FunctionId, FunctionId> originals_;
    std::set<SymbolId> passed_;
};

} // namespace

void copy_parameter(Draft& draft, FunctionId function, SymbolId parameter) {
    draft.here = draft[function].range;
    const SymbolId given =
        draft.add_variable("given_" + draft[parameter].name, draft[parameter].type);
    draft[given].kind = SymbolKind::Parameter;
    draft[given].owner = function;
    draft[parameter].kind = SymbolKind::Variable;
    std::ranges::replace(draft[function].parameters, parameter, given);
    draft.prepend(function, {draft.declare(parameter, draft.name(given))});
}

void specialise_functions(Draft& draft) {
    Specialiser(draft).run();
    draft.function = {};
}

} // namespace polyc::transpiler
