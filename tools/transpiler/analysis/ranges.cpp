// Each variable has one interval for the whole program. Within a function, assignments and tests
// add facts, which a loop forgets for the variables that it assigns. Rounds over the program widen
// the intervals until they hold, and then narrow them again.
#include "tools/transpiler/analysis/ranges.hpp"

namespace polyc::transpiler {
namespace {

constexpr int exact_rounds = 3;
constexpr int most_rounds = 40;
constexpr int narrowing_rounds = 2;

/// Moves each end that has grown to the next of a few bounds, so that the rounds come to an end.
Interval widened(Interval old, Interval grown) {
    if (old.is_empty())
        return grown;
    if (grown.low < old.low)
        grown.low = grown.low >= 0 ? 0 : grown.low >= INT32_MIN ? INT32_MIN : INT64_MIN;
    if (grown.high > old.high)
        grown.high = grown.high <= INT32_MAX ? INT32_MAX : INT64_MAX;
    return grown;
}

/// The comparison with its operands swapped.
Operation mirrored(Operation comparison) {
    using enum Operation;
    constexpr std::array mirrors = {Equal, NotEqual, Greater, GreaterEqual, Less, LessEqual};
    return mirrors[static_cast<int>(comparison) - static_cast<int>(Equal)];
}

/// Whether an integer is surely even, if `parameter` is. It looks into a function of one `Return`.
bool is_even(const Draft& draft, ExpressionId id, SymbolId parameter = {}) {
    if (const auto constant = draft.integer_of(id))
        return *constant % 2 == 0;
    if (const auto* binary = draft[id].as<Binary>(); binary && is_arithmetic(binary->operation)) {
        if (binary->operation == Operation::Multiply)
            return is_even(draft, binary->right, parameter) ||
                   is_even(draft, binary->left, parameter);
        return binary->operation != Operation::Divide && is_even(draft, binary->right, parameter) &&
               is_even(draft, binary->left, parameter);
    }
    const auto* call = draft[id].as<Call>();
    if (call == nullptr || parameter)
        return parameter && draft.symbol_of(id) == parameter;
    const SymbolId callee = draft.symbol_of(call->callee);
    if (!callee || !draft[callee].function || call->arguments.size() != 1)
        return false;
    const Function& function = draft[draft[callee].function];
    const Statements& body = draft.inside(function.body);
    const auto* result = body.size() == 1 ? draft[body[0]].as<Return>() : nullptr;
    return result != nullptr && is_even(draft, call->arguments[0]) &&
           is_even(draft, result->value, function.parameters[0]);
}

} // namespace

Ranges::Ranges(const Draft& draft) : draft_(draft), usage_(draft) {
    for (int round = 0, grown = 1; grown > 0; ++round) {
        go_over_program();
        grown = 0;
        for (const auto& [symbol, stored] : stored_) {
            Interval& always = always_[symbol];
            if (stored.is_within(always))
                continue;
            always = round < exact_rounds ? always | stored : widened(always, always | stored);
            ++grown;
        }
        for (std::size_t at = 0; round == most_rounds && at < draft.tree.symbols.size(); ++at)
            always_[SymbolId(at)] = interval_of(long_type);
    }
    for (int round = 0; round < narrowing_rounds && always_ != stored_; ++round) {
        always_ = stored_;
        go_over_program();
    }
}

Interval Ranges::of(ExpressionId id) const {
    if (const auto constant = draft_.integer_of(id))
        return {*constant, *constant};
    const auto found = values_.find(id);
    if (found == values_.end())
        return interval_of(draft_.type_of(id));
    return found->second.is_empty() ? Interval{1, 1} : found->second; // It is never evaluated.
}

bool Ranges::may_overflow(const Binary& division, TypeId type) const {
    return of(division.left).contains(interval_of(type).low) && of(division.right).contains(-1) &&
           !is_even(draft_, division.right);
}

void Ranges::go_over_program() {
    stored_ = {{SymbolId(), {0, 0}}};
    values_.clear();
    wrapping_.clear();
    function_ = {};
    for (const StatementId declaration : draft_.tree.declarations) {
        Facts facts;
        run(declaration, facts);
    }
    for (const FunctionId id : draft_.functions()) {
        function_ = id;
        const Function& function = draft_[id];
        const Uses& uses = usage_[function.symbol];
        const bool has_unseen_calls = uses.calls == 0 || uses.all > uses.calls ||
                                      draft_[function.symbol].linkage == ir::Linkage::Public;
        Facts facts;
        for (const SymbolId parameter : function.parameters) {
            const TypeId type = draft_[parameter].type;
            if (has_unseen_calls && is_integral(type))
                store(parameter, interval_of(type), facts);
            else if (has_unseen_calls && draft_.types().is_pointer(type))
                store({}, interval_of(long_type), facts);
        }
        run(function.body, facts);
        if (function.symbol && draft_.can_complete(function.body))
            store(function.symbol, {0, 0}, facts);
    }
}

void Ranges::run(StatementId id, Facts& facts) {
    const Statement& statement = draft_[id];
    if (const auto* choice = statement.as<If>())
        return run_if(*choice, facts);
    if (const auto* loop = statement.as<Loop>())
        return run_loop(*loop, facts);

    const SmallList<ExpressionId> operands = operands_of(statement);
    Interval first = {0, 0};
    for (const ExpressionId operand : operands) {
        const Interval found = value(operand, facts);
        first = operand == operands[0] ? found : first;
    }
    const auto* variable = statement.as<Declare>();
    if (variable != nullptr && is_integral(draft_[variable->symbol].type))
        store(variable->symbol, first, facts);
    if (statement.is<Return>() && draft_[function_].symbol)
        store(draft_[function_].symbol, first, facts);
    for (const StatementId child : children_of(statement))
        run(child, facts);
}

void Ranges::run_if(const If& choice, Facts& facts) {
    std::optional<Facts> after;
    const auto join = [&](StatementId body, Facts branch) {
        if (body)
            run(body, branch);
        if (body && !draft_.can_complete(body))
            return;
        if (!after)
            after = branch;
        std::erase_if(*after, [&](const auto& fact) { return !branch.contains(fact.first); });
        for (auto& [variable, interval] : *after)
            interval = interval | branch[variable];
    };
    for (const If::Arm& arm : choice.arms) {
        value(arm.condition, facts);
        Facts branch = facts;
        assume(arm.condition, true, branch);
        join(arm.body, std::move(branch));
        assume(arm.condition, false, facts);
    }
    join(choice.otherwise, facts);
    facts = after.value_or(Facts());
}

void Ranges::run_loop(const Loop& loop, Facts& facts) {
    if (loop.start)
        run(loop.start, facts);
    forget_assigned(loop.body, facts);
    forget_assigned(loop.step, facts);
    value(loop.condition, facts);
    Facts round = facts;
    if (loop.tests_first)
        assume(loop.condition, true, round);
    Facts step = round;
    run(loop.body, round);
    forget_assigned(loop.body, step);
    if (loop.step)
        run(loop.step, step);
}

void Ranges::forget_assigned(StatementId id, Facts& facts) const {
    if (!id)
        return;
    draft_.each_statement(id, [&](StatementId statement) {
        if (const Assign* assignment = draft_.assignment_of(statement))
            facts.erase(draft_.symbol_of(assignment->target));
    });
}

void Ranges::assume(ExpressionId condition, bool holds, Facts& facts) {
    if (const auto* unary = draft_[condition].as<Unary>(); unary && draft_.is_test(condition))
        return assume(unary->operand, !holds, facts);
    const auto* test = draft_[condition].as<Binary>();
    if (test == nullptr)
        return;
    if (test->operation == (holds ? Operation::And : Operation::Or)) {
        assume(test->left, holds, facts);
        assume(test->right, holds, facts);
    } else if (is_comparison(test->operation) && is_integral(draft_.type_of(test->left))) {
        const Operation comparison = holds ? test->operation : opposite(test->operation);
        narrow(test->left, comparison, values_[test->right], facts);
        narrow(test->right, mirrored(comparison), values_[test->left], facts);
    }
}

void Ranges::narrow(ExpressionId variable, Operation comparison, Interval other, Facts& facts) {
    const SymbolId symbol = draft_.symbol_of(variable);
    if (!is_tracked(symbol) || other.is_empty())
        return;
    Interval own = load(symbol, facts);
    const std::int64_t below = std::max(other.high, INT64_MIN + 1) - 1;
    const std::int64_t above = std::min(other.low, INT64_MAX - 1) + 1;
    switch (comparison) {
    case Operation::Equal: own = own & other; break;
    case Operation::Less: own = own & Interval{INT64_MIN, below}; break;
    case Operation::LessEqual: own = own & Interval{INT64_MIN, other.high}; break;
    case Operation::Greater: own = own & Interval{above, INT64_MAX}; break;
    case Operation::GreaterEqual: own = own & Interval{other.low, INT64_MAX}; break;
    default:
        if (other.low == other.high && own.low == other.low)
            own = own & Interval{above, INT64_MAX};
        else if (other.low == other.high && own.high == other.high)
            own = own & Interval{INT64_MIN, below};
    }
    facts[symbol] = own;
}

Interval Ranges::value(ExpressionId id, Facts& facts) {
    const TypeId type = draft_.type_of(id);
    Interval found = work_out(id, facts);
    found = is_integral(type) ? found & interval_of(type) : interval_of(long_type);
    values_[id] = values_[id] | found;
    return found;
}

Interval Ranges::work_out(ExpressionId id, Facts& facts) {
    const Expression& expression = draft_[id];
    if (const auto* constant = expression.as<Constant>())
        return {constant->bits, constant->bits};
    if (const auto* name = expression.as<Name>())
        return load(name->symbol, facts);
    if (const auto* binary = expression.as<Binary>())
        return operate(id, *binary, facts);
    if (const auto* invocation = expression.as<Call>())
        return call(*invocation, facts);

    std::vector<Interval> operands;
    for (const ExpressionId operand : operands_of(expression))
        operands.push_back(value(operand, facts));
    if (expression.is<Index>())
        return load({}, facts);
    if (expression.is<Conditional>())
        return operands[1] | operands[2];
    if (expression.is<Convert>())
        return fitted(id, operands[0]);
    if (const auto* unary = expression.as<Unary>(); unary && unary->operation == Operation::Negate)
        return fitted(id, exact_result(Operation::Subtract, {0, 0}, operands[0]));
    if (const auto* assignment = expression.as<Assign>();
        assignment && is_integral(expression.type)) {
        store(draft_.symbol_of(assignment->target), operands[1], facts);
        return operands[1];
    }
    if (expression.is<Elements>() && is_integral(draft_.types().cell(expression.type))) {
        for (const Interval element : operands)
            store({}, element, facts);
    }
    return interval_of(draft_.is_test(id) ? boolean_type : long_type);
}

Interval Ranges::operate(ExpressionId id, const Binary& binary, Facts& facts) {
    const Interval left = value(binary.left, facts);
    if (is_logical(binary.operation)) {
        Facts guarded = facts;
        assume(binary.left, binary.operation == Operation::And, guarded);
        value(binary.right, guarded);
        return {0, 1};
    }
    const Interval right = value(binary.right, facts);
    if (is_comparison(binary.operation))
        return {0, 1};
    if (!is_integral(draft_.type_of(binary.left)))
        return interval_of(long_type);
    if (binary.operation == Operation::Divide && right.contains(-1) &&
        is_even(draft_, binary.right))
        return fitted(id, exact_result(Operation::Divide, left, {-2, -2}).value_or(Interval()) |
                              left | Interval{0, 0});
    return fitted(id, exact_result(binary.operation, left, right));
}

Interval Ranges::fitted(ExpressionId id, std::optional<Interval> exact) {
    const TypeId type = draft_.type_of(id);
    if (!is_integral(type) || (exact && exact->is_within(interval_of(type))))
        return exact.value_or(Interval());
    wrapping_.insert(id);
    return interval_of(type);
}

Interval Ranges::call(const Call& invocation, Facts& facts) {
    value(invocation.callee, facts);
    const SymbolId callee = draft_.symbol_of(invocation.callee);
    const FunctionId function = callee ? draft_[callee].function : FunctionId();
    const bool is_seen = function && draft_[function].body;
    Facts inside_callee;
    for (std::size_t at = 0; at < invocation.arguments.size(); ++at) {
        const ExpressionId argument = invocation.arguments[at];
        const Interval passed = value(argument, facts);
        if (is_seen && is_integral(draft_.type_of(argument)))
            store(draft_[function].parameters[at], passed, inside_callee);
        else if (!is_seen && draft_.types().is_pointer(draft_.type_of(argument)))
            store({}, passed, inside_callee);
    }
    return is_seen ? load(callee, {}) : interval_of(long_type);
}

Interval Ranges::load(SymbolId variable, const Facts& facts) const {
    if (variable && draft_[variable].kind == SymbolKind::Variable &&
        draft_[variable].linkage != ir::Linkage::Private)
        return interval_of(long_type);
    if (const auto known = facts.find(variable); known != facts.end())
        return known->second;
    const auto always = always_.find(home_of(variable));
    return always != always_.end() ? always->second : Interval();
}

void Ranges::store(SymbolId variable, Interval stored, Facts& facts) {
    stored_[home_of(variable)] = stored_[home_of(variable)] | stored;
    if (is_tracked(variable))
        facts[variable] = stored;
}

/// Whether only a statement of the current function can change the variable while that runs.
bool Ranges::is_tracked(SymbolId variable) const {
    if (!variable || !function_ || draft_[variable].kind == SymbolKind::Function)
        return false;
    const Uses& uses = usage_[variable];
    const FunctionId owner = draft_[variable].owner ? draft_[variable].owner : draft_.tree.main;
    return uses.addresses == 0 && !uses.is_assigned_midway &&
           uses.assigners.size() == uses.assigners.count(owner);
}

/// A variable whose address is taken counts as a cell.
SymbolId Ranges::home_of(SymbolId variable) const {
    return usage_[variable].addresses > 0 ? SymbolId() : variable;
}

} // namespace polyc::transpiler
