// Rewrites how functions are named, and how they end.
#include "tools/transpiler/analysis/usage.hpp"
#include "tools/transpiler/rewrites/rewrites.hpp"

namespace polyc::transpiler {
namespace {

/// A variable that always holds one function literal, or that another file defines, is a function.
class FunctionNamer {
public:
    explicit FunctionNamer(Draft& draft) : draft_(draft), usage_(draft) {}

    void run() {
        const std::vector<FunctionId> functions = draft_.functions();
        for (const SymbolId symbol : draft_.tree.symbols.ids())
            promote(symbol);
        for (const FunctionId id : functions) {
            if (!draft_[id].symbol && id != draft_.tree.main)
                invent_name(id);
        }
        draft_.rewrite_statements([&](StatementId id, Statements& out) { replace(id, out); });
        append(draft_.tree.declarations, lifted_);
        draft_.rewrite_expressions([&](ExpressionId id, ExpressionId /*before*/) {
            const auto* lambda = draft_[id].as<Lambda>();
            if (lambda == nullptr && !draft_[id].is<Self>())
                return id;
            const FunctionId meant = lambda != nullptr ? lambda->function : draft_.function;
            return draft_.like(id, Name{draft_[meant].symbol, draft_.function});
        });
    }

private:
    void promote(SymbolId id) {
        const Uses& uses = usage_[id];
        if (!draft_.types().is_function(draft_[id].type) || draft_[id].function ||
            draft_[id].kind == SymbolKind::Parameter || !uses.is_fixed())
            return;
        const auto* lambda = uses.initial ? draft_[uses.initial].as<Lambda>() : nullptr;
        if (lambda == nullptr && draft_[id].linkage != ir::Linkage::External)
            return;
        const FunctionId function = lambda != nullptr ? lambda->function : add_prototype(id);
        draft_[function].symbol = id;
        draft_[id].function = function;
        draft_[id].kind = SymbolKind::Function;
        promoted_.insert(id);
    }

    FunctionId add_prototype(SymbolId id) {
        const TypeId type = draft_[id].type;
        std::vector<SymbolId> parameters;
        for (const TypeId parameter : draft_.types().parameters(type)) {
            const char letter = static_cast<char>('a' + parameters.size() % 26);
            parameters.push_back(draft_.add_variable({letter}, parameter));
        }
        return draft_.add_function(draft_[id].name, draft_.types().result(type), parameters);
    }

    void invent_name(FunctionId id) {
        draft_.here = draft_[id].range;
        const std::string& holder = draft_[id].name;
        const SymbolId symbol = draft_.add_variable(
            holder == "anonymous" ? holder : holder + "_function", draft_[id].type);
        draft_[symbol].kind = SymbolKind::Function;
        draft_[symbol].function = id;
        draft_[id].symbol = symbol;
        lift(id, draft_.declare(symbol));
    }

    void lift(FunctionId id, StatementId place) {
        draft_[id].parent = {};
        draft_[draft_[id].symbol].owner = {};
        draft_.floating.insert(draft_[id].symbol);
        lifted_.push_back(draft_.like(place, Define{id}));
    }

    void replace(StatementId id, Statements& out) {
        const auto* variable = draft_[id].as<Declare>();
        if (variable == nullptr || !promoted_.contains(variable->symbol))
            return out.push_back(id);
        FunctionId function = draft_[variable->symbol].function;
        if (draft_.function)
            return lift(function, id);
        if (!variable->value && draft_[function].body) {
            Function prototype = draft_[function];
            prototype.body = {};
            function = draft_.tree.functions.add(std::move(prototype));
        }
        out.push_back(draft_.like(id, Define{function}));
    }

    Draft& draft_;
    const Usage usage_;
    std::set<SymbolId> promoted_;
    Statements lifted_;
};

} // namespace

void separate_main(Draft& draft) {
    const FunctionId old = draft.tree.main;
    if (!old || Usage(draft)[draft[old].symbol].all == 0)
        return;
    const SymbolId symbol = draft[old].symbol;
    draft[symbol].is_main = false;
    draft[symbol].linkage = ir::Linkage::Private;
    draft.here = {draft[old].position, draft[old].position};
    const FunctionId main = draft.tree.main = draft.add_function("main", draft.result_of(old), {});
    const StatementId body = draft.block({draft.add(Return{draft.call(symbol, {})})});
    draft[main].body = body;
    draft.tree.declarations.push_back(draft.add(Define{main}));
}

void name_functions(Draft& draft) {
    FunctionNamer(draft).run();
}

void complete_returns(Draft& draft) {
    draft.map_bodies([&](StatementId body) {
        const TypeId result = draft.result_of(draft.function);
        const auto returns = [](const Statement& statement) { return statement.is<Return>(); };
        if (result == void_type ||
            (!draft.can_complete(body) && any_statement(draft.tree, body, returns)))
            return body;
        // It stands on the last line, so that the comments at the end of the body come before it.
        const Position end = draft[body].range.end;
        draft.here = end ? SourceRange{{end.offset - 1}, {end.offset - 1}} : SourceRange();
        Statements statements = draft.inside(body);
        statements.push_back(draft.add(Return{draft.zero(result)}));
        return draft.like(body, Block{std::move(statements)});
    });
}

void drop_exit_status(Draft& draft) {
    const FunctionId main = draft.tree.main;
    if (!main)
        return;
    draft.function = main;
    const StatementId body = draft.rewrite(draft[main].body, [&](StatementId id, Statements& out) {
        const auto* exit = draft[id].as<Return>();
        if (exit == nullptr)
            return out.push_back(id);
        if (draft.integer_of(exit->value) != 0) {
            draft.differs(draft[id].range.start, "has no exit status",
                          "so the program would end with 0");
            out.push_back(draft.like(id, Evaluate{exit->value}));
        }
        out.push_back(draft.like(id, Return()));
    });
    Statements statements = draft.inside(body);
    if (!statements.empty() && draft[statements.back()].is<Return>())
        statements.pop_back();
    draft[main].body = draft.like(body, Block{std::move(statements)});
    draft.function = {};
}

} // namespace polyc::transpiler
