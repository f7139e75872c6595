// Warns of code that control cannot reach, and of ends that it reaches or never reaches.
#include "frontends/warnings/context.hpp"

#include <algorithm>

namespace polyc::warnings {
namespace {

bool is_jump(const Statement& statement) {
    return statement.is<Return>() || statement.is<Break>() || statement.is<Continue>();
}

/// Warns once, at the first statement after one that cannot complete.
void check_block(const Context& context, const Block& block) {
    const Tree& tree = context.tree;
    const auto last = std::ranges::find_if_not(
        block.statements, [&](StatementId id) { return context.flow.can_complete(id); });
    if (last == block.statements.end() || last + 1 == block.statements.end())
        return;
    const Statement& cause = tree[*last];
    const Statement& dead = tree[*(last + 1)];
    // A `return` after an endless loop, or after an `if` whose arms all return, is only caution.
    if (dead.is<Return>() && !is_jump(cause))
        return;
    context.diagnostics.warning(dead.range, Code::UnreachableCode, "this can never be reached");
    context.diagnostics.note(cause.range.start, "control never gets past this{}",
                             cause.is<Loop>() ? " loop" : "");
}

/// The variables that a condition reads. Gives none if anything else could change its value.
std::vector<SymbolId> variables_of(const Tree& tree, ExpressionId condition) {
    std::vector<SymbolId> variables;
    const bool is_opaque = any_expression(tree, condition, [&](const Expression& part) {
        if (const auto* name = part.as<Name>())
            variables.push_back(name->symbol);
        const auto* cell = part.as<Index>();
        return part.is<Call>() || part.is<Read>() || part.is<Allocate>() ||
               (cell != nullptr && !tree.types.is_array(tree.type_of(cell->base)));
    });
    if (is_opaque)
        variables.clear();
    return variables;
}

void check_loop(const Context& context, SourceRange whole, const Loop& loop) {
    const Tree& tree = context.tree;
    const Survey& survey = context.survey;
    const SourceRange rounds = {loop.start ? tree[loop.start].range.end : whole.start, whole.end};
    if (survey.exits.any_in(rounds) ||
        (survey.uses_external_function && survey.calls.any_in(rounds)))
        return;
    const std::vector<SymbolId> variables = variables_of(tree, loop.condition);
    const auto may_change = [&](SymbolId variable) {
        return survey.may_change_unseen(variable, rounds) ||
               survey.count_changes(variable, rounds) > 0;
    };
    if (variables.empty() || std::ranges::any_of(variables, may_change))
        return;

    const SymbolId first = variables.front();
    const bool has_others = std::ranges::count(variables, first) != std::ssize(variables);
    context.diagnostics.warning(tree[loop.condition].range, Code::EndlessLoop,
                                "nothing in the loop changes this condition, so if it holds once "
                                "the loop never ends");
    context.diagnostics.hint("change {}{} inside the loop", in_quotes(tree[first].name),
                             has_others ? ", or another variable of the condition," : "");
}

} // namespace

void warn_of_missing_returns(const Context& context) {
    const Tree& tree = context.tree;
    for (const FunctionId id : tree.functions.ids()) {
        const Function& function = tree[id];
        if (function.body && id != tree.main && tree.types.result(function.type) != void_type &&
            context.flow.can_complete(function.body)) {
            context.diagnostics.warning(function.position, Code::MissingReturn,
                                        "{} can reach its end without returning a value",
                                        in_quotes(function.name));
        }
    }
}

void warn_of_unreachable_code(const Context& context) {
    for (const Statement& statement : context.tree.statements) {
        if (const auto* block = statement.as<Block>())
            check_block(context, *block);
    }
}

void warn_of_endless_loops(const Context& context) {
    for (const Statement& statement : context.tree.statements) {
        if (const auto* loop = statement.as<Loop>())
            check_loop(context, statement.range, *loop);
    }
}

} // namespace polyc::warnings
