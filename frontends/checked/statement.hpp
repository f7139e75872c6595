// The statements of the checked tree. Declarations are statements too. A condition is a boolean
// or an integer, which holds unless it is zero.
#pragma once

#include "frontends/checked/expression.hpp"

#include <vector>

namespace polyc::checked {

struct Block {
    std::vector<StatementId> statements;
};

/// Makes a variable, afresh each time that control gets here. Without a value it starts as zero,
/// or as the empty string. A buffer whose value is no literal grows to hold that value.
struct Declare {
    SymbolId symbol;
    ExpressionId value = {};
    ExpressionId length = {}; ///< An array's length, if the language writes it as an expression.
};

/// The place where a function or its prototype is written. Nothing happens here at run time.
struct Define {
    FunctionId function;
};

/// An expression whose value is dropped, such as an assignment or a call.
struct Evaluate {
    ExpressionId expression;
};

enum class RealFormat : std::uint8_t {
    Fixed,     ///< As in 12.500000
    Scientific ///< As in 1.25E1
};

/// Prints each number or string as soon as it is evaluated.
struct Print {
    std::vector<ExpressionId> values;
    bool ends_line = false;
    RealFormat reals = RealFormat::Fixed;
};

/// Runs the first arm whose condition holds. A chain of `else if` is one node, so that it does not
/// make the tree deep.
struct If {
    struct Arm {
        ExpressionId condition;
        StatementId body;
    };

    std::vector<Arm> arms;
    StatementId otherwise = {};
};

/// A `while`, a `do` or a `for`.
struct Loop {
    StatementId start = {}; ///< Runs once, before the loop.
    ExpressionId condition;
    StatementId step = {}; ///< Runs after each round, also after a `Continue`.
    StatementId body;
    bool tests_first = true; ///< If false, the body runs once before the first test.
};

/// A loop that moves a variable from `start` up or down to `bound`, which it includes. The bound
/// and the step are evaluated again for each round, and the step's sign gives the direction.
struct Sweep {
    ExpressionId variable;
    ExpressionId start;
    ExpressionId compared; ///< `variable` itself, or its conversion to the type of the bound.
    ExpressionId bound;
    ExpressionId step; ///< Null for a step of 1.
    StatementId body;
};

struct Break {
    std::uint32_t level = 1; ///< Which loop to leave. The innermost is 1.
};

struct Continue {
    std::uint32_t level = 1; ///< Which loop to go on with. The innermost is 1.
};

struct Return {
    ExpressionId value = {};
};

struct Statement {
    using Form = std::variant<Invalid, Block, Declare, Define, Evaluate, Print, If, Loop, Sweep,
                              Break, Continue, Return>;

    SourceRange range;
    /// From the first to the last of the comments that stand before the statement. Without any,
    /// it is the comment at the end of the statement's first line, or else it is empty.
    SourceRange comments;
    Form form;

    template <class Wanted>
    bool is() const {
        return std::holds_alternative<Wanted>(form);
    }
    /// Null if the statement has another form.
    template <class Wanted>
    const Wanted* as() const {
        return std::get_if<Wanted>(&form);
    }
};

} // namespace polyc::checked
