// What the makers of expressions, statements and functions share: the names in scope, what is known
// of them, and how much more the program may cost.
#pragma once

#include "tools/generator/functions.hpp"
#include "tools/generator/random.hpp"

#include <string>
#include <vector>

namespace polyc::generator {

struct Binding {
    Expression variable;
    bool is_writable = true;
    bool is_global = false;
};

/// An integer, and the least and the greatest that it may be.
struct Bounded {
    Expression value;
    std::int64_t low = 0;
    std::int64_t high = 0;
};

struct Cost {
    std::int64_t steps = 0;     ///< Statements executed, at most.
    std::int64_t expansion = 0; ///< Statements written, once every call is inlined.
};

struct Callable {
    std::string name;
    Scalar result = Scalar::Void;
    std::vector<Type> parameters;
    int max_depth = 0;
    Cost cost;
    bool is_called = false;
};

/// The state of the function that is being made.
struct Scope {
    std::vector<Binding> bindings;
    std::vector<Bounded> counters = {};  ///< The counters of the enclosing loops.
    std::vector<Expression> recent = {}; ///< Reused, to give the optimiser redundancy.
    std::int64_t repeats = 1;            ///< How often the open loops may run their body.
    Cost spent = {};
    Cost allowance = {};
    bool may_call = false; ///< False until the arrays are filled, and in a function literal.
};

struct Context {
    Random random;
    const Features& features;
    int extent = 0;
    Scope scope = {};
    std::vector<Callable> callables = {};
    int names = 0;

    /// The prefix and capital letters: a name in every language, and a keyword in none.
    std::string fresh_name(std::string prefix) {
        for (int rest = ++names; rest > 0; rest = (rest - 1) / 26)
            prefix += static_cast<char>('A' + (rest - 1) % 26);
        return prefix;
    }

    /// Integers are the most common, however many other types there are.
    Scalar any_scalar() { return random.chance(45) ? Scalar::Int : random.pick(features.scalars); }

    /// Arithmetic on bytes would soon wrap, so a portable program has none.
    bool has_arithmetic(Scalar scalar) const {
        return scalar == Scalar::Int || scalar == Scalar::Real ||
               (scalar == Scalar::Byte && !features.is_portable);
    }

    void spend(Cost cost) {
        scope.spent.steps += cost.steps * scope.repeats;
        scope.spent.expansion += cost.expansion;
    }

    bool can_afford(Cost cost) const {
        return scope.spent.steps + cost.steps * scope.repeats <= scope.allowance.steps &&
               scope.spent.expansion + cost.expansion <= scope.allowance.expansion;
    }
};

} // namespace polyc::generator
