// Edits that change a function together with its calls.
#include "frontends/checked/walk.hpp"
#include "tools/reducer/edits.hpp"

namespace polyc::reducer {
namespace {

using namespace checked;

/// A function that has a name, which in some languages is that of a variable.
struct Callee {
    SymbolId symbol;
    const Function& function;
    std::vector<ExpressionId> calls = {};
};

std::vector<Callee> find_callees(const Tree& tree) {
    std::vector<Callee> callees;
    for (const SymbolId symbol : tree.symbols.ids()) {
        FunctionId function = tree[symbol].function;
        if (const ExpressionId value = tree.initial_value(symbol)) {
            if (const auto* lambda = tree[tree.unconverted(value)].as<Lambda>())
                function = lambda->function;
        }
        if (function && tree[function].body && !tree[symbol].is_main)
            callees.push_back({symbol, tree[function]});
    }
    for (const ExpressionId id : tree.expressions.ids()) {
        const auto* call = tree[id].as<Call>();
        if (call == nullptr)
            continue;
        for (Callee& callee : callees) {
            if (tree[call->callee].is<Self>() ? callee.function.range.contains(tree[id].position)
                                              : tree.root_symbol(call->callee) == callee.symbol)
                callee.calls.push_back(id);
        }
    }
    return callees;
}

/// The innermost statement, or function body, that holds a position and passes a test.
template <class Test>
const Statement* innermost(const Tree& tree, Position position, const Test& test) {
    // A statement comes after those inside it.
    for (const StatementId id : tree.statements.ids()) {
        if (tree[id].range.contains(position) && test(id))
            return &tree[id];
    }
    return nullptr;
}

/// Proposes to put a function's body in place of one call. The function goes if it has no other.
struct Inliner {
    const Material& material;
    const Callee& callee;
    ExpressionId call;
    Edits& edits;
    const Draft& draft = material.draft;
    const Tree& tree = material.tree;
    const std::vector<StatementId>& body = tree[callee.function.body].as<Block>()->statements;

    std::vector<Splice> arguments_for_parameters() const {
        const SmallList<ExpressionId>& arguments = tree[call].as<Call>()->arguments;
        std::vector<Splice> splices;
        for (std::size_t number = 0;
             number < callee.function.parameters.size() && number < arguments.size(); ++number) {
            for (const ExpressionId use : tree[callee.function.parameters[number]].uses)
                splices.push_back({draft.span_of(use), draft.operand_text(arguments[number])});
        }
        return splices;
    }

    void propose(std::vector<Splice> splices) const {
        if (callee.calls.size() == 1) {
            const std::vector<Splice> removal = undeclare(draft, {callee.symbol});
            splices.insert(splices.end(), removal.begin(), removal.end());
        }
        edits.push_back({std::move(splices)});
    }

    void inline_result() const {
        if (const auto* last = tree[body.back()].as<Return>(); last != nullptr && last->value)
            propose({{draft.span_of(call),
                      draft.operand_text(last->value, arguments_for_parameters())}});
    }

    /// The variables go to the start of the caller, and the result is printed or dropped.
    void inline_statements(bool prints_result) const {
        const Position position = tree[call].position;
        const Statement* site = innermost(tree, position, [](StatementId) { return true; });
        const Statement* caller = innermost(tree, position, [&](StatementId id) {
            return std::ranges::count(tree.functions, id, &Function::body) > 0;
        });
        if (site == nullptr || caller == nullptr)
            return;
        const std::vector<Splice> arguments = arguments_for_parameters();
        std::string variables;
        std::string statements;
        for (const StatementId id : body) {
            std::string text = draft.text_of(draft.span_of(id), arguments);
            if (const auto* result = tree[id].as<Return>()) {
                if (!result->value || !prints_result)
                    break;
                text =
                    material.phrases.print(draft.text_of(draft.span_of(result->value), arguments));
            }
            if (tree[id].is<Declare>() || tree[id].is<Define>())
                variables += text + '\n';
            else
                statements += (statements.empty() ? "" : "\n") + text;
        }
        std::vector<Splice> splices = {{draft.span_of(*site), statements}};
        if (!variables.empty()) {
            const std::size_t start = draft.span_of(first_command(*caller)).first;
            splices.push_back({{start, start}, variables});
        }
        propose(std::move(splices));
    }

    StatementId first_command(const Statement& block) const {
        const std::vector<StatementId>& statements = block.as<Block>()->statements;
        const auto found = std::ranges::find_if(statements, [&](StatementId id) {
            return !tree[id].is<Declare>() && !tree[id].is<Define>();
        });
        return found == statements.end() ? statements.front() : *found;
    }
};

/// A compiler may fail on a function that nothing calls. Its body then becomes the main one's.
void move_into_main(const Material& material, const Callee& callee, Edits& edits) {
    const Draft& draft = material.draft;
    const Tree& tree = material.tree;
    if (!tree.main || !callee.calls.empty())
        return;
    Edit& edit = edits.emplace_back(Edit{undeclare(draft, {callee.symbol})});
    edit.splices.push_back(
        {draft.span_of(tree[tree.main].body), draft.text_of(draft.span_of(callee.function.body))});
}

Splice without_argument(const Draft& draft, ExpressionId id, std::size_t number) {
    const Call& call = *draft.tree()[id].as<Call>();
    const SmallList<ExpressionId>& arguments = call.arguments;
    const Span own = draft.span_of(arguments[number]);
    if (number + 1 < arguments.size())
        return {{own.first, draft.span_of(arguments[number + 1]).first}};
    if (number > 0)
        return {{draft.span_of(arguments[number - 1]).end, own.end}};
    const Span name = draft.span_of(call.callee);
    if (name.first >= own.end) // In GR8, `use x for f` becomes `do f`.
        return {{own.first - 1, name.first}, "do"};
    return {own};
}

/// The tree has only a parameter's name. So this gives each run of tokens around the name that has
/// no other name and no parenthesis, and the parser picks the one that is the whole parameter.
std::vector<Span> possible_extents(const Draft& draft, const Symbol& parameter) {
    constexpr std::size_t reach = 6;
    const auto is_barrier = [&](std::size_t token) {
        return token >= draft.tokens.size() || draft.tokens[token].kind == "name" ||
               draft.word(token) == "(" || draft.word(token) == ")";
    };
    const std::size_t name = draft.token_at(parameter.position);
    std::vector<Span> spans;
    for (std::size_t before = 0; before <= reach && (before == 0 || !is_barrier(name - before));
         ++before) {
        for (std::size_t after = 0; after <= reach && (after == 0 || !is_barrier(name + after));
             ++after) {
            if (const Span span = {name - before, name + after + 1}; draft.is_balanced(span))
                spans.push_back(span);
        }
    }
    return spans;
}

} // namespace

Edits inline_functions(const Material& material) {
    Edits edits;
    for (const Callee& callee : find_callees(material.tree)) {
        move_into_main(material, callee, edits);
        for (const ExpressionId call : callee.calls) {
            const Inliner inliner = {material, callee, call, edits};
            if (inliner.body.empty() ||
                callee.function.range.contains(material.tree[call].position))
                continue;
            inliner.inline_result();
            inliner.inline_statements(false);
            inliner.inline_statements(true);
        }
    }
    return edits;
}

Edits delete_parameters(const Material& material) {
    const Tree& tree = material.tree;
    Edits edits;
    for (const Callee& callee : find_callees(tree)) {
        for (std::size_t number = 0; number < callee.function.parameters.size(); ++number) {
            std::vector<Splice> at_calls;
            for (const ExpressionId call : callee.calls) {
                if (number < tree[call].as<Call>()->arguments.size())
                    at_calls.push_back(without_argument(material.draft, call, number));
            }
            // A parameter that is only passed on to the function itself is as good as unused.
            const Symbol& parameter = tree[callee.function.parameters[number]];
            const auto is_deleted = [&](ExpressionId use) {
                return std::ranges::any_of(at_calls, [&](const Splice& splice) {
                    return splice.span.contains(material.draft.span_of(use));
                });
            };
            if (!std::ranges::all_of(parameter.uses, is_deleted))
                continue;
            for (const Span span : possible_extents(material.draft, parameter))
                edits.emplace_back(Edit{at_calls}).splices.push_back({span});
        }
    }
    return edits;
}

} // namespace polyc::reducer
