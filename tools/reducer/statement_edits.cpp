// Edits that delete statements, or put something smaller in their place.
#include "frontends/checked/walk.hpp"
#include "tools/reducer/edits.hpp"

#include <utility>

namespace polyc::reducer {
namespace {

using namespace checked;

/// Proposes to delete all of a list, each half of it, each quarter, and so on: delta debugging.
void add_runs(std::span<const Span> statements, Edits& edits) {
    if (statements.empty())
        return;
    edits.push_back({{{{statements.front().first, statements.back().end}}}});
    if (statements.size() > 1) {
        add_runs(statements.first(statements.size() / 2), edits);
        add_runs(statements.subspan(statements.size() / 2), edits);
    }
}

/// What is inside a block's brackets, or else the statement itself.
Span contents_of(const Draft& draft, StatementId id) {
    const auto* block = draft.tree()[id].as<Block>();
    if (block == nullptr)
        return draft.span_of(id);
    if (block->statements.empty())
        return {};
    return {draft.span_of(block->statements.front()).first,
            draft.span_of(block->statements.back()).end};
}

void add_fewer_arms(const Draft& draft, const If& choice, Span whole, Edits& edits) {
    for (std::size_t arm = 0; arm < choice.arms.size(); ++arm) {
        const std::size_t end = draft.span_of(choice.arms[arm].body).end;
        if (end < whole.end)
            edits.push_back({{{{end, whole.end}}}});
        if (arm + 1 < choice.arms.size()) {
            edits.push_back({{{{draft.span_of(choice.arms[arm].condition).first,
                                draft.span_of(choice.arms[arm + 1].condition).first}}}});
        }
    }
    // With the branches exchanged, the condition may be turned round and the second one dropped.
    if (choice.otherwise) {
        const Span last = draft.span_of(choice.arms.back().body);
        edits.push_back(
            {{{last, draft.text_of(draft.span_of(choice.otherwise))}, {{last.end, whole.end}}}});
    }
}

/// An `if` that does the loop's first round.
std::string first_round(const Material& material, const Loop& loop) {
    const Draft& draft = material.draft;
    const std::string start = loop.start ? draft.text_of(draft.span_of(loop.start)) + '\n' : "";
    return fmt::format("{}{} ({}) {}", start, material.phrases.if_word,
                       draft.text_of(draft.span_of(loop.condition)),
                       draft.text_of(draft.span_of(loop.body)));
}

void add_printed_parts(const Material& material, Span statement, ExpressionId id, Edits& edits) {
    const Expression& part = material.tree[id];
    const SmallList<ExpressionId> operands = operands_of(part);
    if (!operands.empty() && !part.is<Assign>() && !part.is<Convert>()) {
        const std::string text = material.draft.text_of(material.draft.span_of(id));
        edits.push_back({{{statement, material.phrases.print(text)}}});
    }
    for (const ExpressionId operand : operands)
        add_printed_parts(material, statement, operand, edits);
}

} // namespace

Edits delete_statements(const Material& material) {
    Edits edits;
    for (const Statement& statement : material.tree.statements) {
        const auto* block = statement.as<Block>();
        if (block == nullptr)
            continue;
        // A function needs its last `return`, so a run that took that along would always fail.
        std::vector<Span> run;
        for (const StatementId id : block->statements) {
            const Statement& inner = material.tree[id];
            if (inner.is<Return>() || inner.is<Declare>() || inner.is<Define>())
                add_runs(std::exchange(run, {}), edits);
            if (!inner.is<Declare>() && !inner.is<Define>())
                run.push_back(material.draft.span_of(id));
        }
        add_runs(run, edits);
    }
    return edits;
}

Edits unwrap_statements(const Material& material) {
    const Draft& draft = material.draft;
    Edits edits;
    for (const Statement& statement : material.tree.statements) {
        const Span whole = draft.span_of(statement);
        const SmallList<StatementId> children = children_of(statement);
        if (statement.is<Block>() && children.size() != 1)
            continue;
        for (const StatementId child : children)
            edits.push_back({{{whole, draft.text_of(contents_of(draft, child))}}});
        if (const auto* choice = statement.as<If>())
            add_fewer_arms(draft, *choice, whole, edits);
        if (const auto* loop = statement.as<Loop>())
            edits.push_back({{{whole, first_round(material, *loop)}}});
    }
    return edits;
}

/// A wrong value that is printed at once needs none of the statements that carried it further.
Edits print_parts(const Material& material) {
    Edits edits;
    if (!material.phrases.around_printed)
        return edits;
    for (const Statement& statement : material.tree.statements) {
        const Span whole = material.draft.span_of(statement);
        if (statement.is<Declare>())
            continue;
        for (const ExpressionId operand : operands_of(statement))
            add_printed_parts(material, whole, operand, edits);
        if (statement.is<Evaluate>() || statement.is<Return>())
            edits.push_back({{{whole, material.phrases.print("0")}}});
    }
    return edits;
}

} // namespace polyc::reducer
