// Each loop is run for many lengths, from none to more than two unrolled vectors. Its indices have
// offsets and may run against each other, and its arrays may be one and the same.
#include "tools/generator/array_loops.hpp"

#include "tools/generator/context.hpp"
#include "tools/generator/literals.hpp"
#include "tools/generator/statements.hpp"

#include <algorithm>

namespace polyc::generator {
namespace {

constexpr int most_offset = 4; ///< An index has a constant added, up to this.
constexpr int most_shift = 9;  ///< It may also have a variable added, up to this.

class LoopMaker {
public:
    LoopMaker(AbstractProgram& program, std::uint64_t seed, const Features& features)
        : program_(program), features_(features), context_{Random(~seed), features},
          longest_(features.has(Scalar::Byte) ? 280 : 80) {}

    void make(int count) {
        for (const Scalar scalar : {Scalar::Int, Scalar::Real, Scalar::Byte}) {
            if (!features_.has(scalar))
                continue;
            scalars_.push_back(scalar);
            for (int made = 0; made < 2; ++made) {
                const Variable array = {
                    context_.fresh_name("vt"), {scalar, Shape::Array}, {}, integer(extent())};
                globals_.push_back(variable(array.name, array.type));
                program_.globals.push_back(array);
            }
        }
        outer_ = local(program_.main, Scalar::Int);
        Block all;
        for (; count > 0; --count) {
            scalar_ = random_.pick(scalars_);
            for (const Expression& array : globals_)
                all.push_back(fill(array));
            all.push_back(run_for_many_lengths());
            for (const Expression& array : globals_)
                observe_all(all, array);
        }
        Block& body = program_.main.body;
        body.insert(body.end() - 1, all.begin(), all.end());
    }

private:
    int extent() const { return longest_ + most_offset + most_shift + 1; }
    bool has(Feature feature) const { return features_.has(feature); }

    Expression local(Function& function, Scalar scalar) {
        function.locals.push_back(
            {context_.fresh_name("vx"), {scalar}, simple_literal(random_, scalar)});
        return variable(function.locals.back().name, {scalar});
    }

    Statement over_all(Block body) const {
        return {.action = Action::Loop,
                .parts = {outer_, integer(0), integer(extent() - 1)},
                .number = 1,
                .body = std::move(body),
                .rounds = extent()};
    }

    /// The numbers go up and down, so that no comparison is always true.
    Statement fill(const Expression& array) {
        using enum Op;
        Expression value = apply(Mul, {outer_, integer(random_.between(1, 1 << 20))});
        if (has(Feature::Remainder))
            value = apply(Rem, {value, integer(random_.pick({7, 201, 100'003}))});
        value = apply(Sub, {value, integer(random_.pick({0, 3, 100}))});
        return over_all({assign(apply(Element, {array, outer_}), value)});
    }

    static Statement observe(const Expression& value) {
        if (value.type.scalar == Scalar::Real)
            return print(value);
        return assign(checksum(),
                      apply(Op::Add, {apply(Op::Mul, {checksum(), integer(31)}), value}));
    }

    void observe_all(Block& block, const Expression& array) {
        const Expression cell = apply(Op::Element, {array, outer_});
        if (cell.type.scalar != Scalar::Real) {
            block.push_back(over_all({observe(cell)}));
            return;
        }
        const Expression sum = local(program_.main, Scalar::Real);
        block.push_back(
            over_all({assign(sum, apply(Op::Add, {sum, apply(Op::Mul, {cell, outer_})}))}));
        block.push_back(observe(sum));
    }

    Expression any_global(Scalar scalar) {
        const auto first =
            std::ranges::find(globals_, Type{scalar, Shape::Array}, &Expression::type);
        return first[random_.between(0, 1)];
    }

    /// Where arrays can be arguments the loop is a function, so that only run time can tell
    /// whether they overlap.
    Statement run_for_many_lengths() {
        const int step = random_.between(longest_ / 20, longest_ / 6);
        Statement driver = {
            .action = Action::Loop,
            .parts = {outer_, integer(random_.between(-1, step)), integer(longest_)},
            .number = step,
            .rounds = longest_ / step + 2};
        const auto any_shift = [&] { return integer(random_.between(0, most_shift)); };
        const std::vector scalars = {scalar_, scalar_, random_.pick(scalars_)};
        arrays_.clear();
        if (!has(Feature::Functions) || has(Feature::Subprograms)) {
            for (const Scalar scalar : scalars)
                arrays_.push_back(any_global(scalar));
            shift_ = any_shift();
            add_loop(program_.main, driver.body, outer_);
            return driver;
        }
        Function function = {context_.fresh_name("vfn")};
        const auto parameter = [&](Type type) {
            function.parameters.push_back({context_.fresh_name("vp"), type});
            return variable(function.parameters.back().name, type);
        };
        for (const Scalar scalar : scalars)
            arrays_.push_back(parameter({scalar, Shape::Array}));
        shift_ = parameter(int_type);
        add_loop(function, function.body, parameter(int_type));
        for (int calls = 0; calls < 2; ++calls) {
            Expression call = {Op::Call, {}, {}, function.name};
            for (const Scalar scalar : scalars)
                call.operands.push_back(any_global(scalar));
            call.operands.insert(call.operands.end(), {any_shift(), outer_});
            driver.body.push_back({Action::Evaluate, {call}});
        }
        program_.functions.push_back(std::move(function));
        return driver;
    }

    void add_loop(Function& function, Block& block, const Expression& last) {
        counter_ = local(function, Scalar::Int);
        const int step = random_.pick({1, 1, 1, 1, -1, -1, 2});
        Statement loop = {.action = Action::Loop,
                          .parts = {counter_, integer(random_.pick({0, 0, 1, 3})), last},
                          .number = step,
                          .rounds = longest_ + 1};
        if (step < 0)
            std::swap(loop.parts[1], loop.parts[2]);
        Block after = {observe(counter_)};
        for (int count = random_.pick({1, 1, 2, 3}); count > 0; --count) {
            if (random_.chance(60)) {
                loop.body.push_back(store());
                continue;
            }
            const Expression total = local(function, random_.chance(60) ? scalar_ : Scalar::Int);
            loop.body.push_back(reduction(total));
            after.push_back(observe(total));
        }
        block.push_back(std::move(loop));
        block.insert(block.end(), after.begin(), after.end());
    }

    Statement store() {
        const Expression target = cell(random_.pick(arrays_));
        const Scalar scalar = target.type.scalar;
        Statement plain = assign(target, convertible(scalar, 2));
        switch (random_.between(1, 8)) {
        case 1: return when(condition(), {plain});
        case 2: return when(condition(), {plain}, {assign(target, value(scalar, 1))});
        case 3: return when(apply(comparison(), {target, value(scalar, 0)}), {plain});
        case 4: return when(condition(), {plain}, {store()});
        default: return plain;
        }
    }

    Statement reduction(const Expression& total) {
        const Scalar scalar = total.type.scalar;
        const Expression term = value(scalar, 1);
        Statement sum =
            assign(total, apply(random_.pick({Op::Add, Op::Add, Op::Sub}), {total, term}));
        switch (random_.between(1, 6)) {
        case 1: return when(condition(), {sum});
        case 2: return when(condition(), {assign(total, apply(Op::Add, {total, one(scalar)}))});
        case 3:
            return when(condition(),
                        {assign(total, scalar == Scalar::Int && random_.chance(60) ? counter_
                                                                                   : one(scalar))});
        case 4:
        case 5:
            return when(apply(random_.pick({Op::Lt, Op::Le, Op::Gt, Op::Ge}), {term, total}),
                        {assign(total, term)});
        default: return sum;
        }
    }

    Expression one(Scalar scalar) {
        return scalar == Scalar::Int ? integer(1) : simple_literal(random_, scalar);
    }
    Op comparison() { return random_.pick({Op::Lt, Op::Le, Op::Gt, Op::Ge, Op::Eq, Op::Ne}); }

    Expression condition() {
        const Expression left = cell(random_.pick(arrays_));
        Expression test =
            apply(comparison(), {left, value(left.type.scalar, random_.between(0, 1))});
        if (!has(Feature::Logic) || random_.chance(75))
            return test;
        return apply(random_.pick({Op::And, Op::Or}), {test, condition()});
    }

    Expression cell(const Expression& array) {
        Expression index =
            random_.chance(12) ? apply(Op::Sub, {integer(longest_), counter_}) : counter_;
        if (random_.chance(15))
            index = apply(Op::Add, {index, shift_});
        if (random_.chance(30))
            index = apply(Op::Add, {index, integer(random_.between(1, most_offset))});
        return apply(Op::Element, {array, index});
    }

    Expression convertible(Scalar scalar, int depth) {
        const Scalar other = arrays_.back().type.scalar;
        const bool converts =
            features_.traits.narrows || (scalar == Scalar::Real && other == Scalar::Int);
        return value(converts && random_.chance(25) ? other : scalar, depth);
    }

    Expression leaf(Scalar scalar) {
        const Expression& array = random_.pick(arrays_);
        if (array.type.scalar == scalar && random_.chance(75))
            return cell(array);
        if (scalar == Scalar::Int && random_.chance(50))
            return random_.chance(70) ? counter_ : shift_;
        return scalar == Scalar::Int ? integer(random_.between(-9, 40))
                                     : simple_literal(random_, scalar);
    }

    Expression value(Scalar scalar, int depth) {
        using enum Op;
        if (depth == 0 || random_.chance(20))
            return leaf(scalar);
        const Op op = random_.pick({Add, Add, Sub, Mul, Mul, Neg, Div, Rem});
        Expression left = value(scalar, depth - 1);
        if (op == Neg)
            return apply(Neg, {left});
        if (op == Div || op == Rem) {
            if (scalar != Scalar::Int || !has(op == Div ? Feature::Division : Feature::Remainder))
                return left;
            return apply(op, {left, integer(awkward_divisor(random_, 32))});
        }
        // A narrower operand is converted to the type of the other.
        const Expression& array = arrays_.back();
        const bool is_narrower = scalar == Scalar::Real ? array.type.scalar != Scalar::Real
                                                        : array.type.scalar == Scalar::Byte;
        return apply(
            op, {left, is_narrower && random_.chance(30) ? cell(array) : value(scalar, depth - 1)});
    }

    AbstractProgram& program_;
    const Features& features_;
    Context context_;
    Random& random_ = context_.random;
    int longest_; ///< No counter is greater.
    std::vector<Scalar> scalars_;
    std::vector<Expression> globals_; ///< Two long arrays of each of `scalars_`.
    Expression outer_;                ///< The counter of the main function's own loops.

    // The loop that is being made.
    Scalar scalar_ = Scalar::Int; ///< Most of its arrays hold this.
    std::vector<Expression> arrays_;
    Expression counter_;
    Expression shift_;
};

} // namespace

void add_array_loops(AbstractProgram& program, std::uint64_t seed, int size,
                     const Features& features) {
    LoopMaker(program, seed, features).make(1 + size / 25);
}

} // namespace polyc::generator
