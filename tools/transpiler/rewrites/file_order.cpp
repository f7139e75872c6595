// Orders the top of the file so that every name is declared before it is used. The source's order
// is kept as far as it can be.
#include "tools/transpiler/analysis/usage.hpp"
#include "tools/transpiler/rewrites/rewrites.hpp"

namespace polyc::transpiler {
namespace {

class Orderer {
public:
    explicit Orderer(Draft& draft) : draft_(draft), usage_(draft) {}

    void run() {
        const Statements all = std::exchange(draft_.tree.declarations, {});
        for (const StatementId id : all) {
            const SymbolId symbol = declared_by(draft_, id);
            if (!definitions_.contains(symbol) || defines(id))
                definitions_[symbol] = id;
        }
        StatementId main;
        for (const StatementId id : all) {
            const SymbolId symbol = declared_by(draft_, id);
            const auto* definition = draft_[id].as<Define>();
            const bool waits_for_use = draft_.floating.contains(symbol) && usage_[symbol].all > 0 &&
                                       !usage_[symbol].is_only_used_by(draft_[symbol].function);
            if (definition != nullptr && definition->function == draft_.tree.main)
                main = id;
            else if (id == definitions_[symbol] && !waits_for_use)
                place(id);
        }
        if (main)
            place(main);
    }

private:
    bool defines(StatementId id) const {
        if (const auto* definition = draft_[id].as<Define>())
            return bool(draft_[definition->function].body);
        const Declare& variable = *draft_[id].as<Declare>();
        return variable.value || draft_[id].range.contains(draft_[variable.symbol].position);
    }

    /// A variable's declaration, or the bodies of a function and of those nested in it.
    Statements contents_of(StatementId id) const {
        const auto* definition = draft_[id].as<Define>();
        const StatementId whole = definition != nullptr ? draft_[definition->function].body : id;
        Statements contents = whole ? Statements{whole} : Statements();
        for (const StatementId inner :
             draft_.inside(definition != nullptr ? whole : StatementId())) {
            if (draft_[inner].is<Define>())
                append(contents, contents_of(inner));
        }
        return contents;
    }

    void place(StatementId id) {
        const SymbolId own = declared_by(draft_, id);
        if (!started_.insert(id).second)
            return;
        const auto* definition = draft_[id].as<Define>();
        for (const StatementId contents : contents_of(id)) {
            draft_.each_expression(contents, [&](ExpressionId use) {
                const SymbolId symbol = draft_.symbol_of(use);
                if (symbol && symbol != own && definitions_.contains(symbol) &&
                    !declared_.contains(symbol))
                    provide(symbol, draft_[use].position, definition != nullptr);
            });
        }
        declared_.insert(own);
        draft_.tree.declarations.push_back(id);
        for (const StatementId late :
             definition == nullptr ? std::exchange(promised_, {}) : Statements())
            place(late);
    }

    /// A function of the user's stays where it is, if a prototype can stand for it.
    void provide(SymbolId symbol, Position use, bool is_for_function) {
        const StatementId definition = definitions_[symbol];
        const bool is_started = started_.contains(definition);
        const bool may_move = draft_.floating.contains(symbol) ||
                              draft_.invented.contains(symbol) ||
                              draft_.tree.is_external(draft_[symbol]);
        // The function that a variable starts as may itself use that variable.
        const bool is_promised = may_move && !is_for_function &&
                                 !draft_.tree.is_external(draft_[symbol]) &&
                                 uses_later_variable(symbol);
        if (draft_[definition].is<Define>() && draft_.has(Feature::Prototypes) &&
            (is_started || !may_move || is_promised)) {
            if (is_promised)
                promised_.push_back(definition);
            Function prototype = draft_[draft_[symbol].function];
            prototype.body = {};
            draft_.here = {draft_[definition].range.start, draft_[definition].range.start};
            const FunctionId added = draft_.tree.functions.add(std::move(prototype));
            draft_.tree.declarations.push_back(draft_.add(Define{added}));
            declared_.insert(symbol);
        } else if (is_started) {
            draft_.refuse(use, "has no prototypes, so two functions cannot call each other");
        } else {
            place(definition);
        }
    }

    bool uses_later_variable(SymbolId function) const {
        return std::ranges::any_of(usage_.named_by(draft_[function].function), [&](SymbolId used) {
            return definitions_.contains(used) && !declared_.contains(used);
        });
    }

    Draft& draft_;
    const Usage usage_;
    Statements promised_; ///< Definitions that are to follow the variable that is being placed.
    std::map<SymbolId, StatementId> definitions_;
    std::set<StatementId> started_;
    std::set<SymbolId> declared_;
};

/// A function that only one other calls, and that calls it back, can stand inside that other one.
void nest_cycles(Draft& draft) {
    const Usage usage(draft);
    std::map<FunctionId, FunctionId> parents;
    for (const StatementId id : std::exchange(draft.tree.declarations, {})) {
        const auto* definition = draft[id].as<Define>();
        const FunctionId inner = definition != nullptr ? definition->function : FunctionId();
        std::set<FunctionId> callers = usage[declared_by(draft, id)].users;
        callers.erase(inner);
        FunctionId around = callers.size() == 1 ? *callers.begin() : FunctionId();
        const FunctionId outer = around;
        while (around != inner && parents.contains(around))
            around = parents[around];
        if (!inner || !draft[inner].body || !outer || around == inner ||
            !usage.is_recursive(outer) || !usage.is_recursive(inner)) {
            draft.tree.declarations.push_back(id);
            continue;
        }
        parents[inner] = draft[draft[inner].symbol].owner = outer;
        draft.prepend(outer, {id});
    }
    std::erase_if(draft.tree.declarations, [&](StatementId id) {
        return draft[id].is<Define>() && !draft[draft[id].as<Define>()->function].body;
    });
}

} // namespace

void order_declarations(Draft& draft) {
    if (draft.has(Feature::NestedFunctions) && !draft.has(Feature::Prototypes))
        nest_cycles(draft);
    Orderer(draft).run();
    // In a language without modules, the prototypes come before all the definitions.
    if (!draft.has(Feature::Modules)) {
        std::stable_partition(draft.tree.declarations.begin(), draft.tree.declarations.end(),
                              [&](StatementId id) {
                                  const auto* definition = draft[id].as<Define>();
                                  return definition != nullptr && !draft[definition->function].body;
                              });
    }
}

} // namespace polyc::transpiler
