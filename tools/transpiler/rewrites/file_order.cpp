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

    void place(StatementId id) {
        const SymbolId own = declared_by(draft_, id);
        if (!started_.insert(id).second)
            return;
        const auto* definition = draft_[id].as<Define>();
        const StatementId contents = definition != nullptr ? draft_[definition->function].body : id;
        if (contents) {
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

} // namespace

void order_declarations(Draft& draft) {
    Orderer(draft).run();
    // In a language without modules, the prototypes come before all the definitions.
    if (!draft.has(Feature::Modules)) {
        std::ranges::stable_partition(draft.tree.declarations, [&](StatementId id) {
            const auto* definition = draft[id].as<Define>();
            return definition != nullptr && !draft[definition->function].body;
        });
    }
}

} // namespace polyc::transpiler
