// Warns of a function that calls itself on every path, so that no call of it can ever return.
#include "frontends/warnings/context.hpp"

#include <algorithm>

namespace polyc::warnings {
namespace {

/// What a statement does on its worst path, for a function that wants to return. The greater of
/// two outcomes is the outcome of a choice between them.
enum class Outcome : std::uint8_t { Recurses, GoesOn, MayLeave };

class RecursionFinder {
public:
    RecursionFinder(const Context& context, FunctionId function)
        : tree_(context.tree), survey_(context.survey), function_(function) {}

    /// The first call that cannot be avoided, or null if there is a way out.
    ExpressionId find() {
        return follow(tree_[function_].body) == Outcome::Recurses ? first_call_ : ExpressionId();
    }

private:
    Outcome follow(StatementId id) {
        const Statement& statement = tree_[id];
        if (const auto* block = statement.as<Block>())
            return follow_block(*block);
        if (const auto* choice = statement.as<If>())
            return follow_if(*choice);
        const auto* loop = statement.as<Loop>();
        if ((loop == nullptr || loop->tests_first) &&
            std::ranges::any_of(operands_of(statement), [&](auto part) { return recurses(part); }))
            return Outcome::Recurses;
        return survey_.exits.any_in(statement.range) ? Outcome::MayLeave : Outcome::GoesOn;
    }

    Outcome follow_block(const Block& block) {
        for (const StatementId statement : block.statements) {
            if (const Outcome outcome = follow(statement); outcome != Outcome::GoesOn)
                return outcome;
        }
        return Outcome::GoesOn;
    }

    Outcome follow_if(const If& choice) {
        Outcome outcome = Outcome::Recurses;
        for (const If::Arm& arm : choice.arms) {
            if (recurses(arm.condition))
                return outcome;
            outcome = std::max(outcome, follow(arm.body));
        }
        return std::max(outcome, choice.otherwise ? follow(choice.otherwise) : Outcome::GoesOn);
    }

    bool recurses(ExpressionId expression) {
        if (!survey_.calls.any_in(tree_[expression].range))
            return false;
        bool found = false;
        for_each_sure_part(tree_, expression, [&](ExpressionId part) {
            const auto* call = tree_[part].as<Call>();
            if (call == nullptr || !is_this_function(tree_[call->callee]))
                return;
            found = true;
            first_call_ = first_call_ ? first_call_ : part;
        });
        return found;
    }

    bool is_this_function(const Expression& callee) const {
        const auto* name = callee.as<Name>();
        if (name == nullptr)
            return callee.is<Self>();
        const ExpressionId value = survey_.only_value(name->symbol);
        const Lambda* lambda = value ? tree_[tree_.unconverted(value)].as<Lambda>() : nullptr;
        return (lambda != nullptr ? lambda->function : tree_[name->symbol].function) == function_;
    }

    const Tree& tree_;
    const Survey& survey_;
    FunctionId function_;
    ExpressionId first_call_;
};

} // namespace

void warn_of_endless_recursion(const Context& context) {
    if (context.survey.uses_external_function)
        return;
    const Tree& tree = context.tree;
    for (const FunctionId id : tree.functions.ids()) {
        if (!tree[id].body || !context.survey.calls.any_in(tree[id].range))
            continue;
        if (const ExpressionId call = RecursionFinder(context, id).find()) {
            context.diagnostics.warning(tree[call].range, Code::EndlessRecursion,
                                        "{} calls itself on every path, so it never returns",
                                        in_quotes(tree[id].name));
            context.diagnostics.hint("add a case that returns before the call");
        }
    }
}

} // namespace polyc::warnings
