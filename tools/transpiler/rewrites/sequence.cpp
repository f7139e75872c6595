// Turns an expression into statements that come first, and what is left of it. An operand is kept
// in a temporary only if it would otherwise be evaluated after something that it must precede, and
// the order of the two can show.
#include "tools/transpiler/analysis/effects.hpp"
#include "tools/transpiler/rewrites/rewrites.hpp"

namespace polyc::transpiler {
namespace {

/// The globals in which each function's arguments travel, for a target without parameters.
using Mailboxes = std::map<SymbolId, std::vector<SymbolId>>;

/// A function that is not recursive uses the globals themselves. Any other copies them.
Mailboxes make_mailboxes(Draft& draft) {
    const Usage usage(draft);
    Mailboxes mailboxes;
    for (const FunctionId id : draft.functions()) {
        const std::vector<SymbolId> parameters = draft[id].parameters;
        for (std::size_t at = parameters.size(); usage.is_recursive(id) && at-- > 0;) {
            copy_parameter(draft, id, parameters[at]);
            draft[draft[id].parameters[at]].name =
                draft[id].name + '_' + draft[parameters[at]].name;
        }
        draft.here = draft[id].range;
        for (const SymbolId mailbox : draft[id].parameters) {
            draft.qualifiers[mailbox] = draft[id].name;
            draft.tree.declarations.push_back(draft.declare(mailbox));
        }
        if (!parameters.empty())
            mailboxes[draft[id].symbol] = std::exchange(draft[id].parameters, {});
    }
    return mailboxes;
}

/// Each function that takes `out` adds to it the statements that must come first.
class Sequencer {
public:
    explicit Sequencer(Draft& draft) : draft_(draft), effects_(draft) {
        if (!draft.has(Feature::Parameters))
            mailboxes_ = make_mailboxes(draft);
    }

    void run() {
        draft_.map_bodies([&](StatementId body) {
            temporaries_.clear();
            const StatementId lowered = lower_block(body);
            Statements statements = draft_.inside(lowered);
            auto end = std::ranges::find_if(
                statements, [&](StatementId id) { return !draft_[id].is<Declare>(); });
            draft_.here = draft_[draft_.function].range;
            for (const Temporary& temporary : temporaries_)
                end = statements.insert(end, draft_.declare(temporary.symbol)) + 1;
            return draft_.like(body, Block{std::move(statements)});
        });
    }

private:
    /// It is free again once the statement that took it has been evaluated.
    struct Temporary {
        SymbolId symbol;
        bool is_taken;
    };

    // Statements.

    StatementId lower_block(StatementId block) {
        if (!block)
            return block;
        Statements out;
        for (const StatementId id : draft_.inside(block)) {
            begin(id);
            lower(id, out);
        }
        return draft_.like(block, Block{std::move(out)});
    }

    void begin(StatementId id) {
        draft_.here = draft_[id].range;
        for (Temporary& temporary : temporaries_)
            temporary.is_taken = false;
    }

    void lower(StatementId id, Statements& out) {
        const Statement& statement = draft_[id];
        if (statement.is<Block>())
            return out.push_back(lower_block(id));
        if (const auto* choice = statement.as<If>())
            return lower_if(id, *choice, 0, out);
        if (const auto* loop = statement.as<Loop>())
            return lower_loop(id, *loop, out);
        if (const auto* print = statement.as<Print>())
            return lower_print(id, *print, out);
        if (const auto* evaluation = statement.as<Evaluate>())
            return discard(evaluation->expression, out);

        const auto* variable = statement.as<Declare>();
        const auto* exit = statement.as<Return>();
        if (variable != nullptr && variable->value &&
            (is_lacking_choice(variable->value) || is_lacking_read(variable->value))) {
            out.push_back(draft_.like(id, Declare{variable->symbol}));
            return lower_assignment(draft_.name(variable->symbol), variable->value, out);
        }
        if (exit != nullptr && exit->value && is_lacking_choice(exit->value)) {
            return distribute(exit->value, out, [&](ExpressionId value, Statements& branch) {
                lower(draft_.add(Return{value}), branch);
            });
        }
        const StatementId rest =
            draft_.with_operands(id, [&](ExpressionId part) { return lower(part, out); });
        out.push_back(rest);
    }

    /// An arm whose condition needs statements starts a new `If`, inside the `else` of the others.
    void lower_if(StatementId id, const If& choice, std::size_t first, Statements& out) {
        If result;
        for (std::size_t at = first; at < choice.arms.size() && !result.otherwise; ++at) {
            begin(id);
            Statements before;
            const ExpressionId condition =
                lower(choice.arms[at].condition, at == first ? out : before);
            if (before.empty()) {
                result.arms.push_back({condition, lower_block(choice.arms[at].body)});
                continue;
            }
            before.clear();
            lower_if(id, choice, at, before);
            result.otherwise = draft_.block(std::move(before));
        }
        if (!result.otherwise)
            result.otherwise = lower_block(choice.otherwise);
        out.push_back(draft_.like(id, std::move(result)));
    }

    /// What the test needs is done before the first one, and again after each round. If that is
    /// long, it starts the body instead, and is followed by a `Break`.
    void lower_loop(StatementId id, Loop loop, Statements& out) {
        Statements before_test;
        loop.condition = lower(loop.condition, before_test);
        loop.start = lower_block(loop.start);
        loop.step = lower_block(loop.step);
        loop.body = lower_block(loop.body);
        const auto extended = [&](StatementId block) {
            Statements statements = draft_.inside(block);
            append(statements, before_test);
            return draft_.block(std::move(statements));
        };
        const std::size_t most_repeated = draft_.has(Feature::While) ? 1 : 0;
        if (before_test.size() > most_repeated && loop.tests_first && draft_.has(Feature::Break)) {
            draft_.here = draft_[id].range;
            before_test.push_back(
                draft_.when(draft_.negation(loop.condition), {draft_.add(Break())}));
            append(before_test, draft_.inside(loop.body));
            loop.body = draft_.like(loop.body, Block{before_test});
            loop.condition = draft_.truth(true);
        } else if (!before_test.empty()) {
            loop.start = loop.tests_first ? extended(loop.start) : loop.start;
            loop.step = extended(loop.step);
        }
        out.push_back(draft_.like(id, loop));
    }

    void lower_print(StatementId id, const Print& print, Statements& out) {
        Print pending = {{}, false, print.reals};
        Effects so_far;
        const auto flush = [&] {
            if (!pending.values.empty())
                out.push_back(draft_.like(id, pending));
            pending.values.clear();
            so_far = {};
        };
        for (const ExpressionId value : print.values) {
            if (is_lacking_choice(value)) {
                flush();
                distribute(value, out, [&](ExpressionId chosen, Statements& branch) {
                    lower_print(id, {{chosen}, false, print.reals}, branch);
                });
                continue;
            }
            Statements before;
            const ExpressionId rest = lower(value, before);
            if (!before.empty() || (is_unordered() && effects_.of(rest).conflicts_with(so_far)))
                flush();
            append(out, before);
            pending.values.push_back(rest);
            so_far.add(effects_.of(rest));
            so_far.talks = true;
        }
        flush();
    }

    /// Evaluates an expression for its effects alone.
    void discard(ExpressionId id, Statements& out) {
        const Expression& expression = draft_[id];
        const auto* binary = expression.as<Binary>();
        if (const auto* assignment = expression.as<Assign>())
            return lower_assignment(assignment->target, assignment->value, out);
        if (draft_.has(Feature::BareExpressions) ||
            (expression.is<Call>() &&
             (expression.type == void_type || draft_.has(Feature::DroppedResults)))) {
            const ExpressionId rest = lower(id, out);
            out.push_back(draft_.add(Evaluate{rest}));
        } else if (effects_.of(id).is_pure()) {
            return;
        } else if (binary != nullptr && is_logical(binary->operation)) {
            const ExpressionId left = lower(binary->left, out);
            Statements right;
            discard(binary->right, right);
            out.push_back(
                draft_.when(binary->operation == Operation::And ? left : draft_.negation(left),
                            std::move(right)));
        } else if (expression.is<Unary>() ||
                   (binary != nullptr && is_comparison(binary->operation))) {
            for (const ExpressionId operand : operands_of(expression))
                discard(operand, out);
        } else {
            lower_assignment(temporary("ignored", expression.type), id, out);
        }
    }

    void lower_assignment(ExpressionId target, ExpressionId value, Statements& out) {
        if (is_lacking_choice(value)) {
            return distribute(value, out, [&](ExpressionId chosen, Statements& branch) {
                lower_assignment(target, chosen, branch);
            });
        }
        whole_read_ = is_lacking_read(value) ? value : ExpressionId();
        const Assign rest = lower(Assign{target, value}, out);
        out.push_back(draft_.assign(rest.target, rest.value));
    }

    /// Turns a choice between two values into a choice between two statements.
    void distribute(ExpressionId id, Statements& out,
                    const std::function<void(ExpressionId, Statements&)>& use) {
        const Conditional& choice = *draft_[id].as<Conditional>();
        const ExpressionId condition = lower(choice.condition, out);
        Statements if_true;
        Statements if_false;
        use(choice.if_true, if_true);
        use(choice.if_false, if_false);
        out.push_back(draft_.when(condition, std::move(if_true), std::move(if_false)));
    }

    // Expressions.

    bool is_unordered() const { return draft_.target.order == Order::Unspecified; }
    bool is_lacking_choice(ExpressionId id) const {
        return draft_[id].is<Conditional>() && !draft_.has(Feature::Conditional);
    }
    bool is_lacking_read(ExpressionId id) const {
        return draft_[id].is<Read>() && !draft_.has(Feature::ReadValues);
    }

    ExpressionId lower(ExpressionId id, Statements& out) {
        const Expression& expression = draft_[id];
        const auto* binary = expression.as<Binary>();
        if (is_lacking_read(id))
            return std::exchange(whole_read_, {}) == id ? id : keep(id, out);
        if (binary != nullptr && is_logical(binary->operation))
            return lower_logical(id, *binary, out);
        if (const auto* choice = expression.as<Conditional>())
            return lower_choice(id, *choice, out);
        if (const auto* call = expression.as<Call>())
            return lower_call(id, *call, out);
        if (const auto* assignment = expression.as<Assign>())
            return lower_assignment_value(id, *assignment, out);
        if (const auto* address = expression.as<Address>()) {
            if (const auto* store = draft_[address->place].as<Assign>()) {
                lower_assignment(store->target, store->value, out);
                return draft_.like(id, Address{store->target});
            }
        }
        if (expression.is<Index>()) {
            Expressions parts;
            const bool keeps_order = add_parts(id, parts);
            lower_all(parts, keeps_order, out);
            return with_parts(id, parts);
        }
        const SmallList<ExpressionId> operands = operands_of(expression);
        Expressions parts(operands.begin(), operands.end());
        lower_all(parts, !is_unordered(), out);
        auto next = parts.begin();
        return draft_.with_operands(id, [&](ExpressionId /*old*/) { return *next++; });
    }

    /// Lowers operands that are listed in the order in which they must be evaluated. Those for
    /// which `must_keep` holds go to temporaries in any case.
    void lower_all(Expressions& operands, bool keeps_order, Statements& out,
                   const std::function<bool(std::size_t)>& must_keep = {}) {
        std::vector<Statements> before(operands.size());
        for (std::size_t at = 0; at < operands.size(); ++at)
            operands[at] = lower(operands[at], before[at]);
        Effects overtaking; // Of what may be evaluated before the operand, though it comes later.
        for (std::size_t at = operands.size(); at-- > 0;) {
            const Effects& own = effects_.of(operands[at]);
            if (own.conflicts_with(overtaking) || (must_keep && must_keep(at)))
                operands[at] = keep(operands[at], before[at]);
            else if (!keeps_order && at > 0)
                overtaking.add(own);
            for (const StatementId statement : before[at])
                overtaking.add(effects_.of(statement));
            // The statements may post arguments, which a call that is left for later would miss.
            overtaking.uses_mailboxes =
                overtaking.uses_mailboxes || (!before[at].empty() && own.uses_mailboxes);
        }
        for (const Statements& statements : before)
            append(out, statements);
    }

    /// Lists what finding a place evaluates, and says whether the target keeps that order.
    bool add_parts(ExpressionId place, Expressions& parts) const {
        const auto* cell = draft_[place].as<Index>();
        if (cell == nullptr)
            return !is_unordered();
        if (draft_.types().is_array(draft_.type_of(cell->base))) {
            add_parts(cell->base, parts);
            parts.push_back(cell->index);
            return !is_unordered();
        }
        parts.push_back(cell->is_index_first ? cell->index : cell->base);
        parts.push_back(cell->is_index_first ? cell->base : cell->index);
        return !is_unordered() && cell->is_index_first == draft_.target.is_index_first;
    }

    /// The place, with its parts taken from the end of the list.
    ExpressionId with_parts(ExpressionId place, Expressions& parts) {
        if (!draft_[place].is<Index>())
            return place;
        Index cell = *draft_[place].as<Index>();
        const auto take = [&] {
            const ExpressionId last = parts.back();
            parts.pop_back();
            return last;
        };
        const bool is_array = draft_.types().is_array(draft_.type_of(cell.base));
        cell.index = take();
        cell.base = is_array ? with_parts(cell.base, parts) : take();
        if (!is_array && cell.is_index_first)
            std::swap(cell.base, cell.index);
        return draft_.like(place, cell);
    }

    Assign lower(Assign assignment, Statements& out) {
        Expressions parts = {assignment.value};
        const bool keeps_order = add_parts(assignment.target, parts);
        // Nothing orders two stores in one expression, unless a call comes between them.
        const auto stores_twice = [&](std::size_t at) {
            const auto stores = [](const Expression& part) { return part.is<Assign>(); };
            return is_unordered() && any_expression(draft_.tree, parts[at], stores) &&
                   effects_.of(parts[at]).conflicts_with(effects_.of(assignment.target));
        };
        lower_all(parts, keeps_order, out, stores_twice);
        const ExpressionId target = with_parts(assignment.target, parts);
        return {target, parts.front()};
    }

    ExpressionId lower_assignment_value(ExpressionId id, const Assign& assignment,
                                        Statements& out) {
        const bool is_variable = draft_[assignment.target].is<Name>();
        if (draft_.has(Feature::AssignmentValues) &&
            !(is_variable && is_lacking_read(assignment.value)))
            return draft_.like(id, lower(assignment, out));
        if (is_variable) {
            lower_assignment(assignment.target, assignment.value, out);
            return assignment.target;
        }
        const ExpressionId value = temporary("value", draft_.type_of(id));
        lower_assignment(value, assignment.value, out);
        lower_assignment(assignment.target, value, out);
        return value;
    }

    ExpressionId lower_call(ExpressionId id, Call call, Statements& out) {
        const bool is_backwards = call.order == ArgumentOrder::RightToLeft;
        Expressions parts(call.arguments.begin(), call.arguments.end());
        if (is_backwards)
            std::ranges::reverse(parts);
        parts.push_back(call.callee);
        const auto mailboxes = mailboxes_.find(draft_.symbol_of(call.callee));
        const bool posts = mailboxes != mailboxes_.end();
        // A call in a later argument could overwrite the mailbox of an earlier one.
        const auto overwrites = [&](std::size_t at) {
            return posts && at > 0 && effects_.of(parts[at]).uses_mailboxes;
        };
        const Order order = is_backwards ? Order::ArgumentsBackwards : Order::LeftToRight;
        lower_all(parts, posts || draft_.target.order == order, out, overwrites);

        call.callee = parts.back();
        for (std::size_t step = 0; step < call.arguments.size(); ++step) {
            const std::size_t at = is_backwards ? call.arguments.size() - 1 - step : step;
            call.arguments[at] = parts[step];
            if (posts)
                out.push_back(draft_.assign(draft_.name(mailboxes->second[at]), parts[step]));
        }
        if (posts)
            call.arguments.clear();
        return draft_.like(id, std::move(call));
    }

    ExpressionId lower_logical(ExpressionId id, const Binary& test, Statements& out) {
        const ExpressionId left = lower(test.left, out);
        Statements before;
        const ExpressionId right = lower(test.right, before);
        if (before.empty())
            return draft_.like(id, Binary{test.operation, left, right});
        const bool is_and = test.operation == Operation::And;
        const ExpressionId result = temporary("holds", boolean_type);
        out.push_back(draft_.assign(result, draft_.truth(!is_and)));
        if (draft_.has(Feature::Booleans) ||
            (draft_.has(Feature::TruthValues) && draft_.is_test(right))) {
            before.push_back(draft_.assign(result, right));
        } else {
            const StatementId decide = draft_.assign(result, draft_.truth(is_and));
            before.push_back(draft_.when(is_and ? right : draft_.negation(right), {decide}));
        }
        out.push_back(draft_.when(is_and ? left : draft_.negation(left), std::move(before)));
        return result;
    }

    ExpressionId lower_choice(ExpressionId id, const Conditional& choice, Statements& out) {
        const ExpressionId condition = lower(choice.condition, out);
        Statements if_true;
        Statements if_false;
        const Conditional rest = {condition, lower(choice.if_true, if_true),
                                  lower(choice.if_false, if_false)};
        if (draft_.has(Feature::Conditional) && if_true.empty() && if_false.empty())
            return draft_.like(id, rest);
        const ExpressionId result = temporary("choice", draft_.type_of(id));
        if_true.push_back(draft_.assign(result, rest.if_true));
        if_false.push_back(draft_.assign(result, rest.if_false));
        out.push_back(draft_.when(condition, std::move(if_true), std::move(if_false)));
        return result;
    }

    // Temporaries.

    /// Evaluates a lowered expression now, and gives the temporary that holds its value.
    ExpressionId keep(ExpressionId id, Statements& out) {
        const ExpressionId inner = draft_.tree.unconverted(id);
        const auto* call = draft_[inner].as<Call>();
        const SymbolId named = draft_.symbol_of(call != nullptr ? call->callee : inner);
        std::string words = draft_[inner].is<Read>() ? "number" : "value";
        if (named && !draft_.invented.contains(named))
            words = call != nullptr ? draft_[named].name + "_result" : "old_" + draft_[named].name;
        const ExpressionId result = temporary(words, draft_.type_of(id));
        out.push_back(draft_.assign(result, id));
        return result;
    }

    ExpressionId temporary(const std::string& words, TypeId type) {
        for (Temporary& old : temporaries_) {
            if (draft_[old.symbol].name == words && draft_[old.symbol].type == type &&
                !std::exchange(old.is_taken, true))
                return draft_.name(old.symbol);
        }
        temporaries_.push_back({draft_.add_variable(words, type), true});
        return draft_.name(temporaries_.back().symbol);
    }

    Draft& draft_;
    EffectAnalysis effects_;
    Mailboxes mailboxes_;
    std::vector<Temporary> temporaries_;
    ExpressionId whole_read_; ///< The `Read` that is the whole value of the current assignment.
};

} // namespace

void sequence(Draft& draft) {
    Sequencer(draft).run();
}

} // namespace polyc::transpiler
