// A random program, before it is written in any language. Every name in it is different.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace polyc::generator {

/// The last three are MML's function types, each of which converts to those after it.
enum class Scalar : std::uint8_t {
    Void,
    Int,
    Bool,
    Real,
    Byte,
    Text,
    RealToInt,
    IntToInt,
    IntToReal
};

/// An array has at least `AbstractProgram::extent` cells, and a matrix has as many rows. A
/// reference points to one cell.
enum class Shape : std::uint8_t { Value, Array, Matrix, Reference };

struct Type {
    Scalar scalar = Scalar::Void;
    Shape shape = Shape::Value;

    bool operator==(const Type&) const = default;
};

inline constexpr Type int_type = {Scalar::Int};

constexpr bool is_function(Scalar scalar) {
    return scalar >= Scalar::RealToInt;
}
constexpr Scalar parameter_of(Scalar function) {
    return function == Scalar::RealToInt ? Scalar::Real : Scalar::Int;
}
constexpr Scalar result_of(Scalar function) {
    return function == Scalar::IntToReal ? Scalar::Real : Scalar::Int;
}

// clang-format off
/// A comment lists the node's operands, and the fields of `Expression` that it uses.
enum class Op : std::uint8_t {
    Add, Sub, Mul, Div, Rem, Neg,
    Lt, Le, Gt, Ge, Eq, Ne, And, Or, Not,
    Integer,  ///< `number`
    Literal,  ///< Any other constant, spelled by `text`.
    Variable, ///< `text`
    Element,  ///< array, index
    Call,     ///< `text` with the operands as arguments
    Invoke,   ///< function value, argument
    Lambda,   ///< result, in which `text` names the parameter
    Choice,   ///< condition, then, else
    Address,  ///< place
    Store,    ///< place, value
};
// clang-format on

struct Expression {
    Op op = Op::Integer;
    Type type;
    std::vector<Expression> operands = {};
    std::string text = {};
    std::int64_t number = 0;

    bool operator==(const Expression&) const = default;
};

Expression integer(std::int64_t value);
Expression variable(std::string name, Type type = {Scalar::Int});
/// Makes an operation, and works out its type. The operands come as a braced list because C++
/// evaluates one from left to right, so a seed gives the same program whatever compiled polyc.
Expression apply(Op op, std::vector<Expression> operands);

/// A comment lists the statement's `parts`, and says what its `number` means.
enum class Action : std::uint8_t {
    Assign,   ///< place, value
    Evaluate, ///< call
    Print,    ///< value, which a line end follows
    Read,     ///< place
    If,       ///< condition
    Loop,     ///< counter, first, last; `number` is the step. The body changes none of the three.
    Break,    ///< Leaves `number` loops.
    Continue, ///< Goes to the step of the loop `number` levels out.
    Return,   ///< value, if any
};

struct Statement;
using Block = std::vector<Statement>;

struct Statement {
    Action action = Action::Assign;
    std::vector<Expression> parts = {};
    int number = 0;
    Block body = {};
    Block otherwise = {};
    std::string exit_flag = {}; ///< A loop ends, without stepping, once this variable is not 0.
    int rounds = 0;             ///< The most times that a loop runs its body.
    /// Use the language's other form, if it has one: `else if` for an `If` whose `otherwise` is one
    /// `If`, and a test at the end that fails at once for a `Loop` of one round.
    bool has_other_form = false;
};

Statement assign(Expression place, Expression value);
Statement print(Expression value);
Statement when(Expression condition, Block body, Block otherwise = {});
/// What a `Loop` tests and how it ends each round, where it is written as a `while`.
Expression loop_condition(const Statement& loop);
Statement loop_step(const Statement& loop);

struct Variable {
    std::string name;
    Type type;
    std::optional<Expression> initial = {};
    std::optional<Expression> extent = {}; ///< An array's length, if not the usual one.
    int capacity = 0;                      ///< How long a text may be, in Grace.
};

struct Function {
    std::string name;
    Scalar result = Scalar::Void;
    std::vector<Variable> parameters = {};
    std::vector<Variable> locals = {};
    std::vector<Function> nested = {};
    Block body = {}; ///< Ends in a `Return` just when there is a result.
    /// If not 0, the function calls itself, and its first parameter counts down from at most this.
    int max_depth = 0;
};

struct AbstractProgram {
    int extent = 0; ///< The usual length of an array.
    std::vector<Variable> globals;
    std::vector<Function> functions; ///< Each calls only itself and those before it.
    Function main;
    std::string input; ///< All that the program reads.
};

/// Calls `visit` on every expression, operands first.
template <class Visit>
void for_each_expression(Expression& expression, const Visit& visit) {
    for (Expression& operand : expression.operands)
        for_each_expression(operand, visit);
    visit(expression);
}

template <class Visit>
void for_each_expression(Block& block, const Visit& visit) {
    for (Statement& statement : block) {
        for (Expression& part : statement.parts)
            for_each_expression(part, visit);
        for_each_expression(statement.body, visit);
        for_each_expression(statement.otherwise, visit);
    }
}

template <class Visit>
void for_each_expression(Function& function, const Visit& visit) {
    for (Variable& local : function.locals) {
        if (local.initial)
            for_each_expression(*local.initial, visit);
        if (local.extent)
            for_each_expression(*local.extent, visit);
    }
    for_each_expression(function.body, visit);
}

} // namespace polyc::generator
