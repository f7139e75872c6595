// The expressions of the checked tree. Operands are evaluated from left to right, except where a
// node says otherwise. A place is an expression that names memory: a variable or an `Index`.
#pragma once

#include "frontends/checked/ids.hpp"
#include "frontends/checked/types.hpp"
#include "support/position.hpp"
#include "support/small_list.hpp"

#include <variant>

namespace polyc::checked {

// clang-format off
enum class Operation : std::uint8_t {
    Add, Subtract, Multiply, Divide, Remainder,
    Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual,
    And, Or, // These evaluate their right operand only if they need it.
    Identity, Negate, Not,
};
// clang-format on

constexpr bool is_arithmetic(Operation operation) {
    return operation <= Operation::Remainder;
}

constexpr bool is_comparison(Operation operation) {
    return operation >= Operation::Equal && operation <= Operation::GreaterEqual;
}

constexpr bool is_logical(Operation operation) {
    return operation == Operation::And || operation == Operation::Or || operation == Operation::Not;
}

/// An expression or a statement with a mistake in it, which has been reported.
struct Invalid {};

/// A number, a boolean or null.
struct Constant {
    std::int64_t bits; ///< The value of an integer, or the bit pattern of a real.
};

/// A string literal.
struct Text {
    TextId bytes;
};

/// What a use of a name does with the variable, or with a cell of the array.
enum class Access : std::uint8_t {
    Read,
    Write,
    Update, ///< Reads and then writes.
    Share,  ///< Takes its address, or passes it by reference.
};

/// A use of a variable or of a function.
struct Name {
    SymbolId symbol;
    FunctionId user; ///< The function whose body has this use. Null outside all functions.
    Access access = Access::Read;
};

/// A cell of an array, or the cell at some distance from a pointer. An array is always a
/// variable, and a matrix is always given both its indices.
struct Index {
    ExpressionId base;
    ExpressionId index;
    bool is_index_first = false; ///< The index is evaluated before the base.
};

struct Address {
    ExpressionId place;
};

struct Unary {
    Operation operation;
    ExpressionId operand;
};

/// The operands have one type, except that a pointer may be moved by an integer. Strings are
/// compared by their text.
struct Binary {
    Operation operation;
    ExpressionId left;
    ExpressionId right;
};

struct Conditional {
    ExpressionId condition;
    ExpressionId if_true;
    ExpressionId if_false;
};

/// The operand, as the type of this expression. A function becomes one that converts its arguments
/// and its result. A string becomes a fresh buffer, with at least the capacity of the type.
struct Convert {
    ExpressionId operand;
};

enum class ArgumentOrder : std::uint8_t { LeftToRight, RightToLeft };

/// The callee is evaluated after the arguments.
struct Call {
    SmallList<ExpressionId> arguments;
    ExpressionId callee;
    ArgumentOrder order = ArgumentOrder::LeftToRight;
};

/// Evaluates the value and then the target. It gives the value.
struct Assign {
    ExpressionId target;
    ExpressionId value;
};

/// `target = target operation value`, so the target is evaluated twice.
struct Update {
    Operation operation;
    ExpressionId target;
    ExpressionId value;
};

/// What reading a number does when the input has none left. Reading a byte then gives -1.
enum class EndOfInput : std::uint8_t {
    Fails,       ///< It is a run-time error.
    GivesDefault ///< It gives the least integer, or the real zero.
};

/// A value of the expression's type, from the input. A string is read only to be assigned to a
/// buffer, and is one word.
struct Read {
    EndOfInput at_end = EndOfInput::Fails;
};

/// A pointer to fresh cells, which last until the function returns.
struct Allocate {
    ExpressionId count;
};

/// The size in bytes of the operand's type. The operand is not evaluated.
struct SizeOf {
    ExpressionId operand;
};

/// A function written as a value. It may use its own variables and the globals.
struct Lambda {
    FunctionId function;
};

/// The function whose body has this expression.
struct Self {};

/// The initial values of an array's first cells.
struct Elements {
    SmallList<ExpressionId> values;
};

struct Expression {
    using Form =
        std::variant<Invalid, Constant, Text, Name, Index, Address, Unary, Binary, Conditional,
                     Convert, Call, Assign, Update, Read, Allocate, SizeOf, Lambda, Self, Elements>;

    SourceRange range; ///< Includes any parentheses around the expression.
    Position position; ///< Where its operator or its name is. Run-time errors point here.
    TypeId type;
    Form form;

    template <class Wanted>
    bool is() const {
        return std::holds_alternative<Wanted>(form);
    }
    /// Null if the expression has another form.
    template <class Wanted>
    const Wanted* as() const {
        return std::get_if<Wanted>(&form);
    }
};

} // namespace polyc::checked
