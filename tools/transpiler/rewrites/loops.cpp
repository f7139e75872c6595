// Brings loops to one form, in which the start, the test and the step stand apart from the body.
#include "frontends/checked/constants.hpp"
#include "tools/transpiler/analysis/effects.hpp"
#include "tools/transpiler/analysis/ranges.hpp"
#include "tools/transpiler/rewrites/rewrites.hpp"

#include <bit>

namespace polyc::transpiler {
namespace {

class SweepLowerer {
public:
    explicit SweepLowerer(Draft& draft) : draft_(draft), usage_(draft), effects_(draft) {}

    void run() {
        for (const FunctionId id : draft_.functions()) {
            draft_.each_statement(draft_[id].body, [&](StatementId statement) {
                if (const auto* sweep = draft_[statement].as<Sweep>();
                    sweep && stands_still(*sweep))
                    ++idle_uses_[draft_.symbol_of(sweep->variable)];
            });
        }
        draft_.rewrite_statements([&](StatementId id, Statements& out) {
            const auto* sweep = draft_[id].as<Sweep>();
            const StatementId loop = sweep != nullptr ? draft_.like(id, lower(*sweep, out)) : id;
            out.push_back(loop);
        });
        if (!has_sweeps_)
            return;
        drop_if_unused(draft_, idle_);
        const Ranges ranges(draft_);
        draft_.rewrite_statements([&](StatementId id, Statements& out) {
            out.push_back(!draft_[id].is<Loop>() ? id
                                                 : draft_.with_operands(id, [&](ExpressionId test) {
                                                       return simplify(test, ranges);
                                                   }));
        });
    }

private:
    /// A step of zero makes an endless loop, which is how a `while` is written with a sweep.
    bool stands_still(const Sweep& sweep) const {
        const auto start = draft_.integer_of(sweep.start);
        const auto bound = draft_.integer_of(sweep.bound);
        return draft_.symbol_of(sweep.variable) && sweep.step &&
               draft_.integer_of(sweep.step) == 0 && start && bound && *start <= *bound;
    }

    Loop lower(const Sweep& sweep, Statements& out) {
        has_sweeps_ = true;
        const SymbolId counter = draft_.symbol_of(sweep.variable);
        if (stands_still(sweep) && idle_uses_[counter] == usage_[counter].all &&
            draft_[counter].linkage == ir::Linkage::Private) {
            idle_.insert(counter);
            return {.condition = draft_.truth(true), .body = sweep.body};
        }
        Statements start = {draft_.assign(sweep.variable, sweep.start)};
        Statements advance;
        ExpressionId step = sweep.step ? sweep.step : draft_.number(1);
        const std::optional<std::int64_t> fixed = evaluate(draft_.tree, step);
        // The sign that the step had when it was last added decides the next test.
        if (!fixed && !is_steady(step, sweep.variable)) {
            const SymbolId kept = draft_.add_variable("step", draft_.type_of(step));
            out.push_back(draft_.declare(kept));
            advance.push_back(draft_.assign(draft_.name(kept), step));
            start.push_back(advance.back());
            step = draft_.name(kept);
        }
        ExpressionId place = sweep.variable;
        if (!effects_.of(place).is_pure()) {
            const ExpressionId address = draft_.address(place);
            const SymbolId pointer = draft_.add_variable("counter", draft_.type_of(address));
            out.push_back(draft_.declare(pointer));
            advance.push_back(draft_.assign(draft_.name(pointer), address));
            place = draft_.cell(draft_.name(pointer), draft_.number(0));
        }
        advance.push_back(draft_.assign(place, moved(place, step)));
        const ExpressionId condition = test(sweep, step, fixed);
        return {draft_.block(std::move(start)), condition, draft_.block(std::move(advance)),
                sweep.body};
    }

    bool is_steady(ExpressionId step, ExpressionId variable) {
        Effects moves;
        moves.writes = effects_.of(variable).reads;
        return effects_.of(step).is_pure() && effects_.of(variable).is_pure() &&
               !effects_.of(step).conflicts_with(moves);
    }

    ExpressionId moved(ExpressionId place, ExpressionId step) {
        const ExpressionId inner = draft_.tree.unconverted(step);
        const auto* constant = draft_[inner].as<Constant>();
        if (constant != nullptr && constant->bits < 0 && constant->bits != INT32_MIN) {
            const ExpressionId negated =
                draft_.add(draft_.type_of(inner), Unary{Operation::Negate, inner});
            const ExpressionId size =
                draft_.number(evaluate(draft_.tree, negated).value_or(0), draft_.type_of(inner));
            return draft_.binary(Operation::Subtract, place, size);
        }
        return draft_.binary(Operation::Add, place, step);
    }

    ExpressionId test(const Sweep& sweep, ExpressionId step, std::optional<std::int64_t> fixed) {
        ExpressionId left = sweep.compared;
        ExpressionId right = sweep.bound;
        if (draft_.types().is_pointer(draft_.type_of(left)) && !draft_.has(Feature::PointerOrder)) {
            left = draft_.add(integer_type, Binary{Operation::Subtract, left, right});
            right = draft_.number(0);
        }
        const ExpressionId down = draft_.binary(Operation::GreaterEqual, left, right);
        const ExpressionId up = draft_.binary(Operation::LessEqual, left, right);
        const TypeId type = draft_.type_of(step);
        if (fixed)
            return (type == real_type ? std::bit_cast<double>(*fixed) < 0 : *fixed < 0) ? down : up;
        const ExpressionId is_down = draft_.binary(Operation::Less, step, draft_.zero(type));
        return draft_.add(boolean_type, Conditional{is_down, down, up});
    }

    /// Drops a direction that the step never has, and writes `i <= n - 1` as `i < n`.
    ExpressionId simplify(ExpressionId id, const Ranges& ranges) {
        if (const auto* choice = draft_[id].as<Conditional>()) {
            const ExpressionId step = draft_[choice->condition].as<Binary>()->left;
            const Interval steps = ranges.of(step);
            if (draft_.type_of(step) != real_type && (steps.low >= 0 || steps.high < 0))
                return simplify(steps.low >= 0 ? choice->if_false : choice->if_true, ranges);
            if (draft_.has(Feature::Conditional))
                return id;
            const ExpressionId down =
                draft_.binary(Operation::And, choice->condition, choice->if_true);
            const ExpressionId up =
                draft_.binary(Operation::And, draft_.negation(choice->condition), choice->if_false);
            return draft_.binary(Operation::Or, down, up);
        }
        const auto* test = draft_[id].as<Binary>();
        const auto* bound = test != nullptr ? draft_[test->right].as<Binary>() : nullptr;
        if (bound == nullptr || test->operation != Operation::LessEqual ||
            bound->operation != Operation::Subtract || draft_.integer_of(bound->right) != 1 ||
            draft_.type_of(test->right) != integer_type)
            return id;
        if (ranges.may_wrap(test->right)) {
            // Only a target whose own `n - 1` would not wrap either gains nothing by keeping it.
            if (draft_.is_exact ||
                (draft_.has(Feature::Wrapping) && draft_.has(Feature::Integers32)))
                return id;
            note_wrapping(draft_, draft_[test->right].position);
        }
        return draft_.like(id, Binary{Operation::Less, test->left, bound->left});
    }

    Draft& draft_;
    const Usage usage_;
    EffectAnalysis effects_;
    bool has_sweeps_ = false;
    std::map<SymbolId, std::size_t> idle_uses_;
    std::set<SymbolId> idle_;
};

class LoopRecogniser {
public:
    explicit LoopRecogniser(Draft& draft) : draft_(draft), usage_(draft) {}

    void run() {
        draft_.rewrite_statements([&](StatementId id, Statements& out) {
            if (!draft_[id].is<Loop>())
                return out.push_back(id);
            Loop loop = *draft_[id].as<Loop>();
            Statements body = draft_.inside(loop.body);
            SourceRange range = draft_[id].range;
            find_test(loop, body);
            if (draft_.has(Feature::For) || draft_.has(Feature::Sweep))
                find_counter(loop, body, out, range);
            loop.body = draft_.like(loop.body, Block{std::move(body)});
            draft_.here = range;
            out.push_back(draft_.add(loop));
        });
    }

private:
    /// The condition of a statement that only leaves the loop, or null.
    ExpressionId exit_test(StatementId id) const {
        const auto* choice = draft_[id].as<If>();
        if (choice == nullptr || choice->arms.size() > 1 || choice->otherwise)
            return {};
        const Statements& body = draft_.inside(choice->arms[0].body);
        const auto* exit = body.size() == 1 ? draft_[body[0]].as<Break>() : nullptr;
        return exit != nullptr && exit->level == 1 ? choice->arms[0].condition : ExpressionId();
    }

    bool uses_local_of(ExpressionId id, const Statements& body) const {
        return std::ranges::any_of(body, [&](StatementId statement) {
            const SymbolId local = declared_by(draft_, statement);
            return local && draft_.mentions(id, local);
        });
    }

    void find_test(Loop& loop, Statements& body) {
        if (!loop.tests_first || !draft_.has(Feature::While) || body.empty())
            return;
        const bool is_endless = draft_.integer_of(loop.condition).value_or(0) != 0;
        const ExpressionId first = exit_test(body.front());
        const ExpressionId last = exit_test(body.back());
        if (first && (is_endless || !draft_.has(Feature::Break))) {
            const ExpressionId stays = draft_.negation(first);
            loop.condition =
                is_endless ? stays : draft_.binary(Operation::And, loop.condition, stays);
            body.erase(body.begin());
        } else if (last && is_endless && draft_.has(Feature::DoWhile) && !loop.step &&
                   !draft_.has_continue(loop.body) && !uses_local_of(last, body)) {
            loop.condition = draft_.negation(last);
            loop.tests_first = false;
            body.pop_back();
        }
    }

    SymbolId assigned_by(StatementId id) const {
        const Assign* assignment = draft_.assignment_of(id);
        return assignment != nullptr ? draft_.symbol_of(assignment->target) : SymbolId();
    }

    void find_counter(Loop& loop, Statements& body, Statements& before, SourceRange& range) {
        if (loop.step || !loop.tests_first || body.size() < 2 || draft_.has_continue(loop.body))
            return;
        const SymbolId counter = assigned_by(body.back());
        if (!counter || !draft_.mentions(loop.condition, counter))
            return;
        const ExpressionId next = draft_.assignment_of(body.back())->value;
        const SmallList<ExpressionId> operands = operands_of(draft_[next]);
        std::size_t assignments = 0;
        draft_.each_statement(
            loop.body, [&](StatementId id) { assignments += assigned_by(id) == counter ? 1 : 0; });
        const SymbolId callee =
            draft_[next].is<Call>() ? draft_.symbol_of(operands.back()) : SymbolId();
        if (assignments > 1 || !(draft_[next].is<Binary>() || draft_.natives.contains(callee)) ||
            draft_.symbol_of(operands[0]) != counter || uses_local_of(next, body))
            return;

        if (!before.empty() && assigned_by(before.back()) == counter &&
            !draft_[draft_.assignment_of(before.back())->value].is<Read>()) {
            range.start = std::min(range.start, draft_[before.back()].range.start);
            loop.start = draft_.block({before.back()});
            before.pop_back();
        } else if (const ExpressionId value = value_after(before, counter)) {
            loop.start = draft_.block({draft_.assign(draft_.name(counter), value)});
        } else if (!draft_.has(Feature::Sweep)) {
            return;
        }
        loop.step = draft_.block({body.back()});
        body.pop_back();
    }

    /// The constant that a variable still has from its declaration among these statements, or null.
    ExpressionId value_after(const Statements& statements, SymbolId variable) {
        if (usage_[variable].addresses > 0 || !usage_[variable].is_only_used_by(draft_.function))
            return {};
        for (auto id = statements.rbegin(); id != statements.rend(); ++id) {
            if (draft_.mentions(*id, variable))
                return {};
            if (declared_by(draft_, *id) != variable)
                continue;
            const ExpressionId value = draft_[*id].as<Declare>()->value;
            if (!value)
                return draft_.zero(draft_[variable].type);
            return draft_.is_constant(value) ? value : ExpressionId();
        }
        return {};
    }

    Draft& draft_;
    const Usage usage_;
};

} // namespace

void lower_sweeps(Draft& draft) {
    SweepLowerer(draft).run();
}

void recognise_loops(Draft& draft) {
    LoopRecogniser(draft).run();
}

} // namespace polyc::transpiler
