#include "tools/generator/statements.hpp"

#include <algorithm>
#include <utility>

namespace polyc::generator {
namespace {

constexpr int most_repeats = 300;
constexpr int most_portable_repeats = 18;
constexpr std::size_t deepest_loop = 4;

} // namespace

void Statements::add(Block& block, int count) {
    while (count > 0)
        add_one(block, count);
}

Statement Statements::call_statement(Expression call) {
    if (call.type.scalar == Scalar::Void)
        return {Action::Evaluate, {std::move(call)}};
    // Not every language lets a result be dropped. There is a global of every scalar.
    return assign(expressions_.any_variable(call.type, true).value(), call);
}

Statement Statements::observe(Expression value) {
    const Scalar scalar = value.type.scalar;
    if (is_function(scalar))
        return observe(apply(Op::Invoke, {std::move(value), integer(random_.between(-9, 9))}));
    if (is_portable() && scalar == Scalar::Bool) // No manual says how a boolean is printed.
        return when(std::move(value), {print(integer(1))}, {print(integer(0))});
    if (is_portable() || (scalar != Scalar::Int && scalar != Scalar::Byte))
        return print(std::move(value));
    return assign(checksum(),
                  apply(Op::Add, {apply(Op::Mul, {checksum(), integer(31)}), std::move(value)}));
}

Statement Statements::sweep(std::size_t level) {
    context_.spend({context_.extent, 2});
    const Expression counter = loop_variable(counters_, level, "k");
    return {.action = Action::Loop,
            .parts = {counter, integer(0), integer(context_.extent - 1)},
            .number = 1,
            .rounds = context_.extent};
}

void Statements::add_one(Block& block, int& count) {
    --count;
    context_.spend({1, 1});
    if ((is_portable() || has(Feature::ShortCircuit)) && add_lesson(block))
        return;
    const int kind = random_.between(1, 100);
    Callable* callable = kind <= 14 ? expressions_.callee({}) : nullptr;
    if (callable != nullptr)
        block.push_back(call_statement(expressions_.call(*callable)));
    else if (kind <= 28 && count > 0 && has(Feature::Loops))
        add_loop(block, count);
    else if (kind <= 40 && count > 0 && has(Feature::Branches))
        add_if(block, count);
    else if (std::optional<Statement> leave = kind <= 46 ? jump() : std::nullopt)
        block.push_back(when(expressions_.condition(2), {*leave}));
    else if (kind > 97)
        block.push_back(print(expressions_.value(int_type, 1)));
    else if (kind > 90)
        block.push_back(observe(expressions_.value({context_.any_scalar()}, 2)));
    else if (kind > 84)
        add_rotation(block);
    else if (kind > 79 && has(Feature::Branches))
        add_selection(block);
    else if (kind > 76 && has(Feature::Branches))
        add_guarded(block);
    else if (kind > 72 && has(Feature::Pointers))
        add_pointer_move(block);
    else
        add_assignment(block);
}

/// May add one of the things that first compilers get wrong, and that random code seldom shows.
bool Statements::add_lesson(Block& block) {
    const int kind = random_.between(1, 100);
    const std::optional<Op> dividing = expressions_.dividing_operator();
    if (kind <= 6 && dividing && has(Feature::Branches))
        add_short_circuit(block, *dividing);
    else if (kind <= 12 && has(Feature::Branches))
        block.push_back(chain_of_ifs());
    else if (const auto leave =
                 kind > 85 && !context_.scope.counters.empty() ? jump() : std::nullopt)
        block.push_back(when(expressions_.condition(1), {*leave}));
    else if (kind > 30 && kind <= 37 && has(Feature::Loops) && context_.scope.counters.empty())
        block.push_back(counting_loops());
    else if (kind <= 20)
        block.push_back(print(expressions_.value(int_type, 2)));
    else if (const auto calls =
                 kind <= 30 && has(Feature::InnerCalls) ? expressions_.inner_calls() : std::nullopt)
        block.push_back(print(*calls));
    else
        return false;
    return true;
}

/// A condition whose right operand divides by a variable that the left one finds to be zero. With
/// no short circuits, two `if`s do the same.
void Statements::add_short_circuit(Block& block, Op dividing) {
    const Expression divisor = expressions_.any_variable(int_type, true).value();
    block.push_back(assign(divisor, integer(random_.pick({0, 0, 0, 2}))));
    const bool is_and = random_.chance(50);
    const Expression left = apply(is_and ? Op::Gt : Op::Eq, {divisor, integer(0)});
    const Expression quotient = apply(dividing, {expressions_.literal(Scalar::Int), divisor});
    const Expression right = apply(Op::Gt, {quotient, integer(0)});
    const Block body = {print(divisor)};
    if (has(Feature::ShortCircuit))
        block.push_back(when(apply(is_and ? Op::And : Op::Or, {left, right}), body));
    else if (is_and)
        block.push_back(when(left, {when(right, body)}));
    else
        block.push_back(when(left, body, {when(right, body)}));
}

/// Prints which of two conditions is the first to hold.
Statement Statements::chain_of_ifs() {
    const Statement second =
        when(expressions_.condition(1), {print(integer(2))}, {print(integer(3))});
    Statement first = when(expressions_.condition(2), {print(integer(1))}, {second});
    first.has_other_form = true;
    return first;
}

/// Two short loops that print their counters, which shows just where a jump between them goes.
Statement Statements::counting_loops() {
    const auto counting = [&](std::size_t level, int rounds) {
        const int step = random_.pick({1, 1, -1});
        const Expression counter = loop_variable(counters_, level, "k");
        return Statement{.action = Action::Loop,
                         .parts = {counter, integer(step > 0 ? 0 : rounds - 1),
                                   integer(step > 0 ? rounds - 1 : 0)},
                         .number = step,
                         .body = {print(counter)},
                         .rounds = rounds,
                         .has_other_form = rounds == 1};
    };
    Statement outer = counting(0, random_.pick({1, 2, 2}));
    Statement inner = counting(1, 3);
    if (has(Feature::Jumps)) {
        const Statement leave = {
            random_.pick({Action::Break, Action::Continue}), {}, random_.between(1, 2)};
        inner.body.insert(inner.body.begin(),
                          when(apply(Op::Eq, {inner.parts[0], integer(1)}), {leave}));
    }
    outer.body.insert(outer.body.begin(), std::move(inner));
    context_.spend({14, 5});
    return outer;
}

/// Makes a block that is not empty, and subtracts its share of statements from `count`.
Block Statements::nested_block(int& count) {
    const int share = random_.between(1, std::clamp(count, 1, random_.chance(30) ? 14 : 5));
    count -= share;
    Block block;
    add(block, share);
    return block;
}

void Statements::add_assignment(Block& block) {
    using enum Op;
    const Scalar scalar = context_.any_scalar();
    const Expression target = expressions_.place(scalar, 1).value();
    Expression value = expressions_.convertible({scalar}, random_.between(0, 3));
    // If the new value depends on the old, a wrong result is carried on and reaches the output.
    if (context_.has_arithmetic(scalar) && random_.chance(55)) {
        const Op op = random_.pick({Add, Add, Add, Sub, Sub, Mul});
        value = apply(op, {target, std::move(value)});
    }
    block.push_back(assign(target, std::move(value)));
    if (is_portable() && random_.chance(35))
        block.push_back(observe(target));
}

/// A swap, or a rotation of more: in a loop, it becomes copies that have to happen at once.
void Statements::add_rotation(Block& block) {
    const Scalar scalar = context_.any_scalar();
    const Expression spare = expressions_.any_variable({scalar}, true).value();
    Expression vacant = spare;
    for (int moves = random_.pick({2, 2, 3, 4}); moves > 0; --moves) {
        Expression next = expressions_.place(scalar, -1).value();
        block.push_back(assign(vacant, next));
        vacant = std::move(next);
    }
    block.push_back(assign(vacant, spare));
}

/// A branch so small that it may become a conditional move, as in a minimum or a maximum.
void Statements::add_selection(Block& block) {
    const Type type = {context_.any_scalar()};
    const Expression target = expressions_.place(type.scalar, -1).value();
    const Expression other = expressions_.value(type, random_.between(0, 1));
    if ((type == int_type || type.scalar == Scalar::Real) && random_.chance(50)) {
        const Op op = random_.pick({Op::Lt, Op::Le, Op::Gt, Op::Ge});
        block.push_back(when(apply(op, {other, target}), {assign(target, other)}));
        return;
    }
    Block otherwise;
    if (random_.chance(60))
        otherwise.push_back(assign(target, expressions_.value(type, 1)));
    block.push_back(when(expressions_.condition(1), {assign(target, other)}, std::move(otherwise)));
}

/// A division or a load that is safe only under its test, and so must not be moved above it.
void Statements::add_guarded(Block& block) {
    const Expression target = expressions_.any_variable(int_type, true).value();
    const Expression risky = expressions_.any_variable(int_type).value();
    Expression safe = apply(Op::Gt, {risky, integer(0)});
    const Op op = random_.pick({Op::Div, Op::Rem, Op::Element});
    if (op == Op::Element ? !has(Feature::Arrays) || !has(Feature::Logic)
                          : !has(op == Op::Div ? Feature::Division : Feature::Remainder))
        return add_assignment(block);
    const Type first = {Scalar::Int, op == Op::Element ? Shape::Array : Shape::Value};
    const Expression result = apply(op, {expressions_.any_variable(first).value(), risky});
    if (op == Op::Element)
        safe = apply(Op::And, {safe, apply(Op::Lt, {risky, integer(context_.extent)})});
    block.push_back(when(safe, {assign(target, apply(Op::Add, {target, result}))}));
}

/// Assigns to a local pointer. It cannot dangle, because all that is in scope outlives it. Global
/// pointers are never assigned.
void Statements::add_pointer_move(Block& block) {
    const Type type = {context_.any_scalar(), random_.pick({Shape::Array, Shape::Reference})};
    if (std::optional<Expression> pointer = expressions_.any_variable(type, true))
        block.push_back(assign(*pointer, expressions_.value(type, 1)));
    else
        add_assignment(block);
}

void Statements::add_if(Block& block, int& count) {
    Statement made = when(expressions_.condition(random_.between(1, 3)), {});
    made.body = nested_block(count);
    if (count > 0 && random_.chance(50))
        made.otherwise = nested_block(count);
    if (random_.chance(is_portable() ? 40 : 20)) {
        if (std::optional<Statement> leave = jump())
            made.body.push_back(*leave);
    }
    block.push_back(std::move(made));
}

void Statements::add_loop(Block& block, int& count) {
    Scope& scope = context_.scope;
    const int step = random_.pick({1, 1, 1, 1, 1, -1, -1, 2, 3, -2});
    const int kind = random_.between(1, 10);
    const int skipped = random_.pick({0, 0, 1});
    const int longest = kind <= 7 ? context_.extent - skipped : is_portable() ? 6 : 20;
    const int span = kind <= 3
                         ? longest
                         : random_.between(1, random_.chance(60) ? std::min(longest, 5) : longest);
    if (scope.counters.size() == deepest_loop ||
        scope.repeats * span > (is_portable() ? most_portable_repeats : most_repeats))
        return add_assignment(block);
    std::int64_t low = kind <= 7 ? skipped : random_.between(-9, 9);
    if (kind == 10 && !is_portable()) // The counter comes to the edge, but does not wrap.
        low = random_.chance(70) ? INT32_MAX - std::abs(step) - span + 1 : INT32_MIN + 32;

    const Bounded counter = {loop_variable(counters_, scope.counters.size(), "k"), low,
                             low + span - 1};
    Statement loop = loop_over(block, counter, step);
    loop.rounds = span;
    loop.has_other_form = is_portable() && span == 1;
    const std::size_t known_before = scope.recent.size();
    scope.counters.push_back(counter);
    scope.repeats *= span;
    loop.body = nested_block(count);
    if (is_portable() && random_.chance(50)) // This shows which rounds got to their end.
        loop.body.push_back(print(counter.value));
    scope.repeats /= span;
    scope.counters.pop_back();
    scope.recent.resize(known_before); // The others may rely on the counter's range.
    block.push_back(std::move(loop));
}

/// Makes a loop with no body yet. Its counter stays within the given range, but may cover only a
/// part of it, or none.
Statement Statements::loop_over(Block& block, const Bounded& counter, int step) {
    const std::vector<Bounded>& outer = context_.scope.counters;
    Expression low = integer(counter.low);
    Expression high = integer(counter.high);
    if (random_.chance(40) && has(Feature::Remainder)) {
        const std::int64_t half = (counter.high - counter.low) / 2 + 2;
        const Expression spread = apply(Op::Rem, {expressions_.value(int_type, 1), integer(half)});
        high = loop_variable(limits_, outer.size(), "n");
        block.push_back(assign(high, apply(Op::Add, {spread, integer(counter.high - half + 1)})));
    }
    if (!outer.empty() && outer.back().low >= counter.low && random_.chance(30))
        low = outer.back().value;
    if (step < 0)
        std::swap(low, high);
    return {Action::Loop, {counter.value, low, high}, step};
}

std::optional<Statement> Statements::jump() {
    if (!has(Feature::Jumps))
        return std::nullopt;
    const int loops = static_cast<int>(context_.scope.counters.size());
    if (loops > 0 && random_.chance(85)) {
        const Action action = random_.pick({Action::Break, Action::Continue});
        return Statement{action, {}, random_.chance(60) ? 1 : random_.between(1, loops)};
    }
    if (!may_return_ || random_.chance(loops > 0 ? 0 : 60))
        return std::nullopt;
    Statement made = {Action::Return};
    if (function_.result != Scalar::Void)
        made.parts.push_back(expressions_.convertible({function_.result}, 2));
    return made;
}

Expression Statements::loop_variable(std::vector<Expression>& pool, std::size_t level,
                                     const char* prefix) {
    while (pool.size() <= level) {
        pool.push_back(variable(context_.fresh_name(prefix)));
        function_.locals.push_back({pool.back().text, int_type, integer(0)});
        if (!is_portable()) // Not every manual says what a counter holds after its loop.
            context_.scope.bindings.push_back({pool.back(), false});
    }
    return pool[level];
}

} // namespace polyc::generator
