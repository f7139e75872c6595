// How Grace says each idea, for the hints that it gives to those who know other languages.
#include "frontends/grace/syntax.hpp"

namespace polyc::grace {
namespace {

using enum frontend::Idea;
using frontend::explained;
using frontend::lacking;

constexpr auto phrases = std::to_array<frontend::Phrase>({
    {Main, "def main(): int", "a program starts at 'def main(): int { ... }'"},
    explained(Function, "write 'def f(a, b: int; c: bool): int { ... }'"),
    {ArrayParameter, "$n[]: $t"},
    {Parameter, "$n: $t"},
    lacking(Import, "remove this; 'write' and 'read' are always there"),
    lacking(Record, "use separate variables and subprograms"),

    {Variable, "var $n: $t", "write 'var x: int;', with 'int', 'bool' or 'string'"},
    {InitialisedVariable, "var $n = $e: $t"},
    explained(UntypedVariable, "end with the type, as in 'var x = 1: int;'"),
    {Array, "var $n[$e]: $t", "write 'var v[10]: int;', with a number for the size"},
    explained(ArrayValues, "they stand between braces, as in 'var v[2] = {1, 2}: int;'"),
    lacking(Constant, "use a variable, as in 'var size = 10: int;'"),

    {IntegerType, "int"},
    lacking(RealType, "every number is an 'int'"),
    lacking(CharacterType, "use a 'string'"),
    {StringType, "string"},
    {BooleanType, "bool"},
    lacking(NoType, "a procedure has no type at all, as in 'def p() { ... }'"),
    lacking(PointerType, "arrays and strings are passed by reference"),
    {ResultType, ": $t"},

    {If, "if", "write 'if (a < b) { ... }'"},
    {Else, "else"},
    {ElseIf, "else if"},
    {While, "while", "write 'while (a < b) { ... }'"},
    lacking(DoWhile, "write 'while (true) { ... }', and leave it with 'stop;'"),
    explained(CountingLoop,
              "declare 'var i: int;' first, and write 'for (i = 0; i < n; i += 1) { ... }'"),
    lacking(Switch, "test each case with 'if' and 'else if'"),
    {Break, "stop"},
    {Continue, "skip"},
    {Return, "return"},
    lacking(Goto, "use 'while', 'stop' and 'skip'"),
    lacking(Exception, "give a result that tells of the failure"),
    explained(Header, "write 'if (a < b) { ... }' or 'while (a < b) { ... }'"),
    explained(OpenBlock, "a block stands between '{' and '}', as in 'if (a < b) { ... }'"),
    explained(CloseBlock, "a block ends with '}'"),
    {Parentheses, "$k ($e)"},
    {NoParentheses, "$k $e"},

    {Print, "write $e", "write the values in a list, as in 'write \"x is \", x;'"},
    lacking(FormattedPrint, "write the values in a list, as in 'write \"x is \", x;'"),
    {Read, "read $p", "write 'read x;' for each variable"},
    {Assign, "$p = $e"},
    lacking(ChainedAssign, "assign each variable by itself"),
    {Increment, "$p += 1"},
    {Decrement, "$p -= 1"},

    {Call, "$n($e)"},
    {EmptyCall, "$n()"},
    {Index, "$n[$e]"},
    lacking(MatrixIndex, "use one long array, as in 'v[row * columns + column]'"),
    lacking(Address, "write the variable alone, as in 'read x;'"),
    lacking(Allocate, "declare an array, as in 'var v[10]: int;'"),
    lacking(Length, "keep the length in a variable"),
    lacking(Cast, "no type converts to another; for a 'bool' as a number, write 'b ? 1 : 0'"),
    {Add, "+"},
    {Subtract, "-"},
    {Multiply, "*"},
    {Divide, "/"},
    {Remainder, "%"},
    lacking(Power, "multiply, as in 'x * x'"),
    {Equal, "=="},
    {NotEqual, "!="},
    {Less, "<"},
    {LessEqual, "<="},
    {Greater, ">"},
    {GreaterEqual, ">="},
    {And, "&&"},
    {Or, "||"},
    {Not, "!"},
    lacking(Bitwise, "multiply or divide by a power of two"),
    {True, "true"},
    {False, "false"},
    lacking(Null),

    {Comment, "//", "a comment starts with '//' and ends with its line"},
    explained(Braces,
              "a subprogram's body stands between '{' and '}', and there are no prototypes"),
    explained(Declaration, "declare it at the start of a block, as in 'var x: int;'"),
    explained(LaterFunction, "move that subprogram above the one that calls it"),
});

} // namespace

const frontend::Phrasebook phrasebook = {"Grace", phrases, "var def", "main"};

} // namespace polyc::grace
