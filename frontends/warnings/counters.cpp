#include "frontends/warnings/counters.hpp"

#include "frontends/checked/constants.hpp"

#include <cstdlib>

namespace polyc::warnings {
namespace {

/// Sums of numbers below this cannot wrap around.
constexpr std::int64_t largest_term = 1 << 29;

bool is_small(const std::optional<Linear>& term) {
    return term && term->offset > -largest_term && term->offset < largest_term;
}

class CounterFinder {
public:
    CounterFinder(const Tree& tree, const Survey& survey) : tree_(tree), survey_(survey) {}

    std::optional<Counter> in_sweep(const Sweep& sweep) const {
        const auto* name = tree_[sweep.variable].as<Name>();
        const std::int64_t step = sweep.step ? evaluate(tree_, sweep.step).value_or(0) : 1;
        const std::optional<Linear> last = linear(sweep.bound);
        if (name == nullptr || std::abs(step) != 1 || !last)
            return std::nullopt;
        return Counter{
            name->symbol, step, linear(sweep.start), *last, tree_[sweep.bound].range.start,
            sweep.body};
    }

    std::optional<Counter> in_loop(const Loop& loop, StatementId previous) const {
        const auto* test = tree_[loop.condition].as<Binary>();
        if (!loop.tests_first || test == nullptr || test->operation < Operation::Less ||
            test->operation > Operation::GreaterEqual)
            return std::nullopt;
        const auto* name = tree_[test->left].as<Name>();
        const std::optional<Linear> bound = linear(test->right);
        if (name == nullptr || !bound)
            return std::nullopt;

        const std::int64_t step = test->operation <= Operation::LessEqual ? 1 : -1;
        const bool is_strict =
            test->operation == Operation::Less || test->operation == Operation::Greater;
        Counter counter{name->symbol,
                        step,
                        value_given(loop.start ? loop.start : previous, name->symbol),
                        bound->plus(is_strict ? -step : 0),
                        tree_[loop.condition].position,
                        loop.body};
        if (advances(loop.step, counter))
            return counter;
        for (const StatementId statement : children_of(tree_[loop.body])) {
            if (tree_[loop.body].is<Block>() && advances(statement, counter))
                counter.advance = statement;
        }
        return counter.advance ? std::optional(counter) : std::nullopt;
    }

private:
    std::optional<Linear> linear(ExpressionId id) const {
        const std::optional<Linear> value = id ? as_linear(tree_, survey_, id) : std::nullopt;
        return is_small(value) ? value : std::nullopt;
    }

    /// The value that a statement gives to `variable`, if that is all that it does.
    std::optional<Linear> value_given(StatementId id, SymbolId variable) const {
        if (!id)
            return std::nullopt;
        if (const auto* declaration = tree_[id].as<Declare>())
            return declaration->symbol == variable ? linear(declaration->value) : std::nullopt;
        const auto* evaluation = tree_[id].as<Evaluate>();
        if (evaluation == nullptr)
            return std::nullopt;
        const Expression& expression = tree_[evaluation->expression];
        if (const auto* assignment = expression.as<Assign>())
            return tree_.root_symbol(assignment->target) == variable ? linear(assignment->value)
                                                                     : std::nullopt;
        const auto* update = expression.as<Update>();
        if (update == nullptr || update->operation > Operation::Subtract ||
            tree_.root_symbol(update->target) != variable)
            return std::nullopt;
        const std::int64_t amount = evaluate(tree_, update->value).value_or(0);
        return Linear{variable, update->operation == Operation::Add ? amount : -amount};
    }

    bool advances(StatementId id, const Counter& counter) const {
        const std::optional<Linear> value = value_given(id, counter.variable);
        return value && value->variable == counter.variable && value->offset == counter.step;
    }

    const Tree& tree_;
    const Survey& survey_;
};

} // namespace

std::optional<Linear> as_linear(const Tree& tree, const Survey& survey, ExpressionId id) {
    const Expression& expression = tree[id];
    if (expression.type != integer_type && expression.type != long_type)
        return std::nullopt;
    if (const auto* name = expression.as<Name>()) {
        const ExpressionId value = survey.changes[name->symbol].count == 0
                                       ? survey.only_value(name->symbol)
                                       : ExpressionId();
        const std::optional<std::int64_t> known = value ? evaluate(tree, value) : std::nullopt;
        return known ? Linear{{}, *known} : Linear{name->symbol};
    }
    const auto* sum = expression.as<Binary>();
    if (sum == nullptr || sum->operation > Operation::Subtract) {
        const std::optional<std::int64_t> known = evaluate(tree, id);
        return known ? std::optional(Linear{{}, *known}) : std::nullopt;
    }
    const std::optional<Linear> left = as_linear(tree, survey, sum->left);
    const std::optional<Linear> right = left ? as_linear(tree, survey, sum->right) : std::nullopt;
    if (!is_small(left) || !is_small(right))
        return std::nullopt;
    if (!right->variable)
        return left->plus(sum->operation == Operation::Add ? right->offset : -right->offset);
    if (!left->variable && sum->operation == Operation::Add)
        return right->plus(left->offset);
    return std::nullopt;
}

std::optional<Counter> find_counter(const Tree& tree, const Survey& survey, const Statement& loop,
                                    StatementId previous) {
    if (survey.exits.any_in(loop.range) || survey.continues.any_in(loop.range))
        return std::nullopt;
    const CounterFinder finder(tree, survey);
    const auto* sweep = loop.as<Sweep>();
    std::optional<Counter> counter = sweep != nullptr
                                         ? finder.in_sweep(*sweep)
                                         : finder.in_loop(std::get<Loop>(loop.form), previous);
    if (!counter)
        return counter;

    const SourceRange body = tree[counter->body].range;
    const auto changes_otherwise = [&](SymbolId variable, std::size_t expected) {
        return survey.may_change_unseen(variable, loop.range) ||
               survey.count_changes(variable, body) != expected;
    };
    const TypeId type = tree[counter->variable].type;
    if ((type != integer_type && type != long_type) ||
        changes_otherwise(counter->variable, counter->advance ? 1 : 0) ||
        counter->last.variable == counter->variable ||
        (counter->last.variable && changes_otherwise(counter->last.variable, 0)))
        return std::nullopt;
    // A loop that never runs has no last round.
    if (counter->first && counter->first->variable == counter->last.variable &&
        (counter->last.offset - counter->first->offset) * counter->step < 0)
        return std::nullopt;
    return counter;
}

} // namespace polyc::warnings
