// Random expressions that cannot fail. `depth` bounds how many operators nest.
#pragma once

#include "tools/generator/context.hpp"

#include <optional>

namespace polyc::generator {

class Expressions {
public:
    explicit Expressions(Context& context) : context_(context), random_(context.random) {}

    Expression value(Type type, int depth);
    /// Of this type or one that converts to it, as in an assignment.
    Expression convertible(Type type, int depth);
    Expression condition(int depth) { return value({Scalar::Bool}, depth); }
    /// A variable or a cell that may be assigned.
    std::optional<Expression> place(Scalar scalar, int depth);
    std::optional<Expression> any_variable(Type type, bool to_write = false);
    Expression index(int depth);
    /// From 0 to `count` - 1.
    Expression below(int count, int depth);
    Expression lambda(Scalar function);
    /// One token, as a global's initialiser has to be.
    Expression literal(Scalar scalar);
    /// A quotient or a remainder, as far as the program may have them.
    std::optional<Op> dividing_operator();

    /// A function that may be called here, if a few tries find one. No `result` means any.
    Callable* callee(std::optional<Scalar> result);
    /// Without `depth_left`, a recursive function gets a random depth.
    Expression call(Callable& callable, std::optional<Expression> depth_left = {});
    /// An integer with calls inside it, whose value the manual decides.
    std::optional<Expression> inner_calls();

private:
    Expression leaf(Scalar scalar);
    Expression constant(Scalar scalar);
    std::optional<Expression> cell(Scalar scalar, int depth);
    std::optional<Expression> linear_index();
    Expression reference(Scalar scalar, int depth);
    Expression operation(Scalar scalar, int depth);
    std::optional<Expression> any_call(Scalar scalar, int depth);
    Expression arithmetic(Scalar scalar, int depth);
    Expression division(Op op, Scalar scalar, int depth);
    Expression logic(int depth);
    Expression comparison(int depth);
    Expression close_comparison(int depth);
    std::optional<Expression> special_integer(int depth);
    template <class Part>
    bool has(Part part) const {
        return context_.features.has(part);
    }
    bool is_portable() const { return context_.features.is_portable; }
    int integer_bits() const { return has(Feature::WideIntegers) ? 64 : 32; }

    Context& context_;
    Random& random_;
};

} // namespace polyc::generator
