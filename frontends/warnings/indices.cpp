// Warns of an index that is surely outside its array: a constant one, or the counter of a loop that
// runs one round too far.
#include "frontends/warnings/context.hpp"
#include "frontends/warnings/counters.hpp"

#include <algorithm>

namespace polyc::warnings {
namespace {

class IndexChecker {
public:
    explicit IndexChecker(const Context& context)
        : context_(context), tree_(context.tree), survey_(context.survey) {}

    void run() {
        for (const ExpressionId id : survey_.cells) {
            const Index& cell = std::get<Index>(tree_[id].form);
            if (as_linear(tree_, survey_, cell.index) && length_of(cell.base)) {
                check_cell(cell, nullptr);
                candidates_.add(tree_[id].position);
            }
        }
        candidates_.sort();
        for (const Function& function : tree_.functions) {
            if (function.body && candidates_.any_in(function.range))
                follow(function.body, {}, {});
        }
    }

private:
    /// The counters of the loops that are sure to run a statement in each of their rounds.
    using Counters = std::vector<Counter>;

    void follow(StatementId id, StatementId previous, const Counters& counters) {
        const Statement& statement = tree_[id];
        if (!candidates_.any_in(statement.range))
            return;
        if (const auto* block = statement.as<Block>())
            return follow_block(*block, counters);
        if (statement.is<Loop>() || statement.is<Sweep>())
            return follow_loop(statement, previous, counters);
        const auto* choice = statement.as<If>();
        if (choice == nullptr)
            return check_cells(operands_of(statement), counters);
        check_cells({choice->arms.front().condition}, counters);
        for (const StatementId arm : children_of(statement))
            follow(arm, {}, {});
    }

    void follow_block(const Block& block, Counters counters) {
        StatementId previous;
        for (const StatementId statement : block.statements) {
            follow(statement, previous, counters);
            previous = statement;
            for (Counter& counter : counters) {
                if (counter.advance != statement)
                    continue;
                counter.last = counter.last.plus(counter.step);
                if (counter.first)
                    counter.first = counter.first->plus(counter.step);
            }
        }
    }

    void follow_loop(const Statement& loop, StatementId previous, const Counters& outer) {
        const std::optional<Counter> counter = find_counter(tree_, survey_, loop, previous);
        if (!counter)
            return follow(children_of(loop).back(), {}, {});
        // An inner loop whose ends move with an outer counter may not run in the outer's last
        // round.
        const auto is_fixed = [&](const Linear& end) {
            return !end.variable ||
                   survey_.changes[end.variable].last < tree_[outer.front().body].range.start;
        };
        const bool always_runs = !outer.empty() && counter->first && is_fixed(*counter->first) &&
                                 is_fixed(counter->last) && !depends_on(*counter, outer);
        Counters counters = always_runs ? outer : Counters();
        counters.push_back(*counter);
        follow(counter->body, {}, counters);
    }

    static bool depends_on(const Counter& inner, const Counters& outer) {
        return std::ranges::any_of(outer, [&](const Counter& counter) {
            return inner.last.variable == counter.variable ||
                   inner.first.value_or(Linear()).variable == counter.variable;
        });
    }

    void check_cells(const SmallList<ExpressionId>& expressions, const Counters& counters) {
        if (counters.empty())
            return;
        for (const ExpressionId expression : expressions) {
            for_each_sure_part(tree_, expression, [&](ExpressionId part) {
                const auto* cell = tree_[part].as<Index>();
                if (cell == nullptr || !candidates_.has(tree_[part].position))
                    return;
                for (const Counter& counter : counters)
                    check_cell(*cell, &counter);
            });
        }
    }

    /// Checks an index that follows `counter`, or without one, an index that follows no loop.
    void check_cell(const Index& cell, const Counter* counter) {
        const std::optional<Linear> length = length_of(cell.base);
        const auto index = length ? as_linear(tree_, survey_, cell.index) : std::nullopt;
        if (!length || !index)
            return;
        if (counter == nullptr) {
            report_if_outside(cell, *index, *length, "this index is");
        } else if (index->variable == counter->variable) {
            const bool is_reported =
                (counter->first &&
                 report_if_outside(cell, counter->first->plus(index->offset), *length,
                                   "in the first round this index is")) ||
                report_if_outside(cell, counter->last.plus(index->offset), *length,
                                  "in the last round this index is");
            if (is_reported)
                context_.diagnostics.note(counter->bound, "the loop is counted here");
        }
    }

    /// How many cells an array has, or the memory that a pointer variable always points to.
    std::optional<Linear> length_of(ExpressionId base) const {
        const Type& type = tree_.types[tree_.type_of(base)];
        if (type.kind == TypeKind::Array && type.length != unknown_length)
            return Linear{{}, type.length};
        const ExpressionId count = written_length(base);
        const auto length = count ? as_linear(tree_, survey_, count) : std::nullopt;
        if (!length || !length->variable)
            return length;
        // A length that is a variable must still hold the same value wherever the array is used.
        const Changes& changes = survey_.changes[length->variable];
        const bool is_settled =
            !changes.is_shared && !changes.is_changed_by_callee &&
            changes.last < tree_[count].range.start &&
            tree_[length->variable].owner == tree_[tree_.root_symbol(base)].owner;
        return is_settled ? length : std::nullopt;
    }

    ExpressionId written_length(ExpressionId base) const {
        const auto* name = tree_[base].as<Name>();
        if (name == nullptr || tree_[name->symbol].kind != SymbolKind::Variable)
            return {};
        if (tree_.types.is_array(tree_.type_of(base)))
            return std::get<Declare>(tree_[tree_[name->symbol].declaration].form).length;
        const ExpressionId value = survey_.only_value(name->symbol);
        const Allocate* allocation = value ? tree_[value].as<Allocate>() : nullptr;
        return allocation != nullptr ? allocation->count : ExpressionId();
    }

    bool report_if_outside(const Index& cell, Linear index, Linear length, std::string_view start) {
        const bool is_below = !index.variable && index.offset < 0;
        const bool is_above = index.variable == length.variable && index.offset >= length.offset;
        if ((!is_below && !is_above) || (!length.variable && length.offset < 0))
            return false;
        const std::string name = in_quotes(tree_[tree_.root_symbol(cell.base)].name);
        const std::string subject = tree_[cell.base].is<Name>() ? name : "a row of " + name;
        const bool has_rows = tree_.types.dimensions(tree_.type_of(cell.base)) > 1;
        context_.diagnostics.warning(tree_[cell.index].range, Code::IndexOutOfRange,
                                     "{} {}, but {} has {} {}{}", start, spell(index), subject,
                                     spell(length), has_rows ? "row" : "cell",
                                     spell(length) == "1" ? "" : "s");
        if (length.variable || length.offset > 0)
            context_.diagnostics.hint("its indices go from 0 to {}", spell(length.plus(-1)));
        return true;
    }

    std::string spell(Linear number) const {
        if (!number.variable)
            return std::to_string(number.offset);
        const std::string& name = tree_[number.variable].name;
        return number.offset == 0 ? name
                                  : fmt::format("{} {} {}", name, number.offset < 0 ? '-' : '+',
                                                std::abs(number.offset));
    }

    const Context& context_;
    const Tree& tree_;
    const Survey& survey_;
    Positions candidates_; ///< The cells whose index and length are simple enough to judge.
};

} // namespace

void warn_of_indices(const Context& context) {
    IndexChecker(context).run();
}

} // namespace polyc::warnings
