#include "tools/generator/expressions.hpp"

#include "tools/generator/literals.hpp"

#include <algorithm>
#include <span>
#include <tuple>
#include <utility>

namespace polyc::generator {
namespace {

/// An expression is reused only if it is small, or programs would grow with each reuse. It must
/// have no call either, because a call's cost is charged only once.
bool is_worth_repeating(Expression& expression) {
    int weight = 0;
    for_each_expression(expression,
                        [&](const Expression& part) { weight += part.op == Op::Call ? 100 : 1; });
    return weight > 1 && weight <= 12;
}

} // namespace

Expression Expressions::value(Type type, int depth) {
    if (type.shape == Shape::Reference)
        return reference(type.scalar, depth);
    if (type.shape == Shape::Array) // There is a global array of every scalar.
        return any_variable(type).value();

    std::vector<Expression>& recent = context_.scope.recent;
    if (!recent.empty() && random_.chance(15)) {
        const int count = static_cast<int>(recent.size());
        const Expression& earlier = recent[random_.between(std::max(count - 6, 0), count - 1)];
        if (earlier.type == type)
            return earlier;
    }
    const bool is_leaf = depth <= 0 || random_.chance(10);
    Expression made = is_leaf ? leaf(type.scalar) : operation(type.scalar, depth - 1);
    if (is_worth_repeating(made))
        recent.push_back(made);
    return made;
}

Expression Expressions::convertible(Type type, int depth) {
    const Scalar to = type.scalar;
    const Scalar from = random_.pick(context_.features.scalars);
    const bool converts = context_.features.traits.narrows ||
                          (from == Scalar::Int && to == Scalar::Real) ||
                          (is_function(from) && from < to);
    return value(type.shape == Shape::Value && converts && random_.chance(50) ? Type{from} : type,
                 depth);
}

std::optional<Expression> Expressions::place(Scalar scalar, int depth) {
    if (random_.chance(30)) {
        if (std::optional<Expression> found = cell(scalar, depth))
            return found;
    }
    return any_variable({scalar}, true);
}

std::optional<Expression> Expressions::any_variable(Type type, bool to_write) {
    std::vector<const Binding*> found;
    for (const Binding& binding : context_.scope.bindings) {
        if (binding.variable.type == type && (binding.is_writable || !to_write))
            found.insert(found.end(), binding.is_global ? 1 : 2, &binding);
    }
    if (found.empty())
        return std::nullopt;
    return random_.pick(found)->variable;
}

Expression Expressions::index(int depth) {
    const int last = context_.extent - 1;
    if (!context_.scope.counters.empty() && random_.chance(80)) {
        const auto& [counter, low, high] = random_.pick(context_.scope.counters);
        if (low >= 0 && high <= last && random_.chance(40))
            return counter;
        if (std::optional<Expression> sum = linear_index())
            return *sum;
    }
    if (depth < 0 || random_.chance(45))
        return integer(random_.between(0, random_.chance(50) ? 1 : last));
    return below(context_.extent, depth);
}

/// Makes an index such as `3 * i + j - 2`, whose constant moves the sum's range into the array.
/// With very large counters the terms may wrap, but the whole is still in range.
std::optional<Expression> Expressions::linear_index() {
    const std::vector<Bounded>& counters = context_.scope.counters;
    auto [sum, low, high] = counters.back();
    for (int terms = random_.pick({0, 1, 1, 2}); terms > 0; --terms) {
        Bounded term = random_.pick(counters);
        if (random_.chance(40) && has(Feature::Remainder))
            term = {apply(Op::Rem, {any_variable(int_type).value(), integer(2)}), -1, 1};
        const int factor = random_.pick({1, 1, 2, 3, 4});
        if (high - low + factor * (term.high - term.low) >= context_.extent)
            continue;
        if (factor > 1)
            term = {apply(Op::Mul, {term.value, integer(factor)}), term.low * factor,
                    term.high * factor};
        const bool subtracts = random_.chance(25);
        sum = subtracts ? apply(Op::Sub, {term.value, sum}) : apply(Op::Add, {term.value, sum});
        std::tie(low, high) = subtracts ? std::pair(term.low - high, term.high - low)
                                        : std::pair(term.low + low, term.high + high);
    }
    if (high - low >= context_.extent)
        return std::nullopt;
    std::int64_t offset =
        random_.between(0, static_cast<int>(context_.extent - 1 - (high - low))) - low;
    if (integer_bits() == 32)
        offset = static_cast<std::int32_t>(offset);
    return offset == 0 ? sum : apply(Op::Add, {sum, integer(offset)});
}

Expression Expressions::below(int count, int depth) {
    if (!has(Feature::Remainder))
        return integer(random_.between(0, count - 1));
    const bool is_short = count > 2 && random_.chance(50);
    const Expression modulus = integer(is_short ? count / 2 : count);
    Expression positive =
        apply(Op::Add, {apply(Op::Rem, {value(int_type, depth), modulus}), modulus});
    return is_short ? positive : apply(Op::Rem, {positive, modulus});
}

/// A function literal sees only the globals and calls nothing, so every function value is cheap to
/// call.
Expression Expressions::lambda(Scalar function) {
    const Expression parameter = variable(context_.fresh_name("p"), {parameter_of(function)});
    Scope inner = {context_.scope.bindings};
    std::erase_if(inner.bindings, [](const Binding& binding) { return !binding.is_global; });
    inner.bindings.insert(inner.bindings.end(), 3, {parameter});
    std::swap(inner, context_.scope);
    Expression result = value({result_of(function)}, 2);
    std::swap(inner, context_.scope);
    return {Op::Lambda, {function}, {std::move(result)}, parameter.text};
}

Expression Expressions::literal(Scalar scalar) {
    return is_portable() ? modest_literal(random_, scalar) : simple_literal(random_, scalar);
}

std::optional<Op> Expressions::dividing_operator() {
    const Op op = random_.pick({Op::Div, Op::Rem});
    if (has(Feature::Division) && has(Feature::Remainder))
        return op;
    if (has(Feature::Division))
        return Op::Div;
    return has(Feature::Remainder) ? std::optional(Op::Rem) : std::nullopt;
}

Callable* Expressions::callee(std::optional<Scalar> result) {
    const int count = static_cast<int>(context_.callables.size());
    for (int attempt = 0; attempt < 4 && count > 0 && context_.scope.may_call; ++attempt) {
        // The newest functions are picked most often, since they may be the nested ones.
        const int first = random_.chance(50) ? 0 : std::max(count - 2, 0);
        Callable& callable = context_.callables[random_.between(first, count - 1)];
        if (callable.result == result.value_or(callable.result) &&
            context_.can_afford(callable.cost))
            return &callable;
    }
    return nullptr;
}

Expression Expressions::call(Callable& callable, std::optional<Expression> depth_left) {
    callable.is_called = true;
    context_.spend(callable.cost);
    Expression made = {Op::Call, {callable.result}, {}, callable.name};
    if (depth_left)
        made.operands.push_back(std::move(*depth_left));
    else if (callable.max_depth > 0)
        made.operands.push_back(random_.chance(50) ? integer(callable.max_depth)
                                                   : below(callable.max_depth + 1, 0));
    while (made.operands.size() < callable.parameters.size())
        made.operands.push_back(
            convertible(callable.parameters[made.operands.size()], random_.pick({0, 0, 1})));
    return made;
}

/// The call stands beside a constant, so the order of the operands does not matter.
std::optional<Expression> Expressions::inner_calls() {
    Callable* outer = callee(Scalar::Int);
    if (outer == nullptr)
        return std::nullopt;
    Expression made = call(*outer);
    if (context_.features.traits.orders_arguments) {
        for (Expression& argument :
             std::span(made.operands).subspan(outer->max_depth > 0 ? 1 : 0)) {
            if (Callable* inner = argument.type == int_type ? callee(Scalar::Int) : nullptr)
                argument = call(*inner);
        }
    }
    const Op op = random_.pick({Op::Add, Op::Sub, Op::Mul});
    return apply(op, {literal(Scalar::Int), std::move(made)});
}

Expression Expressions::leaf(Scalar scalar) {
    std::optional<Expression> found;
    const int kind = random_.between(1, 100);
    if (kind <= 12 && scalar == Scalar::Int && !context_.scope.counters.empty())
        found = random_.pick(context_.scope.counters).value;
    else if (kind <= 66)
        found = any_variable({scalar});
    else if (kind <= 82)
        found = cell(scalar, random_.chance(25) ? 0 : -1);
    return found ? *found : constant(scalar);
}

Expression Expressions::constant(Scalar scalar) {
    if (scalar == Scalar::Int)
        return integer(is_portable() ? modest_integer(random_)
                                     : awkward_integer(random_, integer_bits()));
    if (scalar == Scalar::Real && !is_portable())
        return awkward_real(random_);
    if (is_function(scalar))
        return lambda(scalar);
    return has(scalar) ? literal(scalar) : comparison(0);
}

std::optional<Expression> Expressions::cell(Scalar scalar, int depth) {
    const Shape shape = random_.pick({Shape::Array, Shape::Array, Shape::Matrix, Shape::Reference});
    std::optional<Expression> base = any_variable({scalar, shape});
    if (base && shape == Shape::Reference)
        return apply(Op::Element, {*base, integer(0)});
    if (base && shape == Shape::Matrix)
        base = apply(Op::Element, {*base, index(depth)});
    if (!base)
        base = any_variable({scalar, Shape::Array});
    if (!base)
        return std::nullopt;
    return apply(Op::Element, {*base, index(depth)});
}

Expression Expressions::reference(Scalar scalar, int depth) {
    std::optional<Expression> found;
    if (random_.chance(25))
        found = any_variable({scalar, Shape::Reference});
    else if (std::optional<Expression> target = place(scalar, depth - 1);
             target && random_.chance(70))
        found = apply(Op::Address, {*target});
    return found ? *found : apply(Op::Add, {value({scalar, Shape::Array}, 0), index(depth - 1)});
}

Expression Expressions::operation(Scalar scalar, int depth) {
    std::optional<Expression> made;
    if (const int kind = random_.between(1, 100); kind <= 8)
        made = cell(scalar, depth);
    else if (kind <= 18 && (has(Feature::OwnRules) || has(Feature::FunctionValues)))
        made = any_call(scalar, depth);
    else if (kind <= 28 && has(Feature::Ternary))
        made = apply(Op::Choice,
                     {condition(depth + 1), value({scalar}, depth), value({scalar}, depth)});
    else if (kind <= 34 && scalar == Scalar::Int)
        made = special_integer(depth);
    if (made)
        return *made;
    if (scalar == Scalar::Bool)
        return logic(depth);
    return context_.has_arithmetic(scalar) ? arithmetic(scalar, depth) : leaf(scalar);
}

std::optional<Expression> Expressions::any_call(Scalar scalar, int depth) {
    const Scalar function = random_.pick(context_.features.scalars);
    if (is_function(function) && result_of(function) == scalar && context_.scope.may_call)
        return apply(Op::Invoke,
                     {value({function}, depth), convertible({parameter_of(function)}, depth)});
    Callable* callable = has(Feature::OwnRules) ? callee(scalar) : nullptr;
    if (callable == nullptr || (has(Feature::Subprograms) && !callable->parameters.empty()))
        return std::nullopt;
    return call(*callable);
}

Expression Expressions::arithmetic(Scalar scalar, int depth) {
    using enum Op;
    Op op = random_.pick({Add, Add, Add, Sub, Sub, Sub, Mul, Mul, Mul, Div, Div, Neg});
    if (op == Neg)
        return apply(op, {value({scalar}, depth)});
    if (op == Div && scalar != Scalar::Real) {
        if (const std::optional<Op> dividing = dividing_operator())
            return division(*dividing, scalar, depth);
        op = Sub;
    }
    if (op == Div && is_portable()) // No manual says what dividing a real by zero gives.
        return apply(op, {value({scalar}, depth), integer(random_.pick({2, 4, 8}))});
    Scalar narrower = scalar == Scalar::Real && random_.chance(25) ? Scalar::Int : scalar;
    if (has(Scalar::Byte) && random_.chance(15))
        narrower = Scalar::Byte;
    std::vector<Expression> operands = {
        value({scalar}, depth), random_.chance(25) ? constant(narrower) : value({narrower}, depth)};
    if (random_.chance(30))
        std::swap(operands[0], operands[1]);
    return apply(op, std::move(operands));
}

Expression Expressions::division(Op op, Scalar scalar, int depth) {
    const Expression dividend = value({scalar}, depth);
    if (scalar == Scalar::Byte)
        return apply(op, {dividend, constant(scalar)});
    const bool has_both = has(Feature::Division) && has(Feature::Remainder);
    if (!has_both || (is_portable() && random_.chance(70)))
        return apply(op, {dividend, integer(random_.pick({2, 2, 3, 4, 5, 7, 10, -2, -3}))});
    const auto by = [&](Op first, int modulus, Op second, int offset) {
        const Expression inner = apply(first, {value(int_type, depth), integer(modulus)});
        return apply(op, {dividend, apply(second, {inner, integer(offset)})});
    };
    switch (const int bound = random_.between(2, 40); random_.between(1, is_portable() ? 2 : 12)) {
    case 1: return by(Op::Rem, bound, Op::Add, bound);
    case 2: return by(Op::Rem, bound, Op::Sub, bound + 1);
    case 3: return by(Op::Mul, 4, Op::Add, 2); // Even when it wraps, this is neither 0 nor -1.
    case 4: return apply(op, {apply(Op::Div, {dividend, integer(2)}), integer(-1)});
    default: return apply(op, {dividend, integer(awkward_divisor(random_, integer_bits()))});
    }
}

Expression Expressions::logic(int depth) {
    if (depth == 0 || random_.chance(55) || !has(Feature::Logic))
        return comparison(depth);
    if (random_.chance(25))
        return apply(Op::Not, {condition(depth)});
    const Op op = random_.pick({Op::And, Op::Or});
    return apply(op, {condition(depth), condition(depth)});
}

Expression Expressions::comparison(int depth) {
    using enum Op;
    const Features& features = context_.features;
    const Op equality = random_.pick({Eq, Ne});
    const Scalar scalar = context_.any_scalar();
    // The first initialisers come before any array is in scope.
    if (has(Feature::Pointers) && depth > 0 && random_.chance(10) &&
        any_variable({Scalar::Int, Shape::Array}))
        return apply(equality, {reference(Scalar::Int, 0), reference(Scalar::Int, 0)});
    if (scalar == Scalar::Bool || (scalar == Scalar::Text && features.traits.copies_text))
        return apply(equality, {value({scalar}, depth), value({scalar}, depth)});
    if (random_.chance(30))
        return close_comparison(depth);
    const Type type = scalar == Scalar::Real || scalar == Scalar::Byte ? Type{scalar} : int_type;
    const Op op = random_.pick({Lt, Le, Gt, Ge, Lt, Le, Gt, Ge, equality});
    return apply(op, {value(type, depth), convertible(type, 0)});
}

/// Compares a value whose range is known with a constant at the edge of that range or inside it.
/// Two random numbers are seldom equal, so comparing them would not expose an off-by-one error.
Expression Expressions::close_comparison(int depth) {
    using enum Op;
    const std::vector<Bounded>& counters = context_.scope.counters;
    if (!has(Feature::Remainder) || (is_portable() && random_.chance(30))) {
        const Expression both = value(int_type, 0);
        const Op op = random_.pick({Lt, Le, Gt, Ge, Eq, Ne});
        return apply(op, {both, both});
    }
    const int modulus = random_.pick({2, 2, 3, 4, 5, 8});
    const auto [left, low, high] =
        !counters.empty() && random_.chance(50)
            ? random_.pick(counters)
            : Bounded{apply(Rem, {value(int_type, depth), integer(modulus)}), 1 - modulus,
                      modulus - 1};
    const std::int64_t middle = (low + high) / 2;
    const Op op = random_.pick({Lt, Le, Gt, Ge, Eq, Eq, Ne});
    return apply(op, {left, integer(random_.pick({low - 1, low, middle, middle, high, high + 1}))});
}

std::optional<Expression> Expressions::special_integer(int depth) {
    const int kind = random_.between(1, 4);
    if (kind == 1 && has(Feature::AssignmentValues)) {
        if (std::optional<Expression> target = place(Scalar::Int, depth))
            return apply(Op::Store, {*target, value(int_type, depth)});
    }
    if (kind == 2 && has(Feature::PointerDifferences)) {
        if (std::optional<Expression> array = any_variable({context_.any_scalar(), Shape::Array}))
            return apply(Op::Sub, {apply(Op::Add, {*array, index(depth)}),
                                   apply(Op::Add, {*array, index(-1)})});
    }
    if (!has(Feature::TruthValues))
        return std::nullopt;
    Expression truth = condition(depth + 1);
    truth.type = int_type;
    return truth;
}

} // namespace polyc::generator
