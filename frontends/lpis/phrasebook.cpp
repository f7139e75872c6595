// How LPIS says each idea, for the hints that it gives to those who know other languages.
#include "frontends/lpis/syntax.hpp"

namespace polyc::lpis {
namespace {

using enum frontend::Idea;
using frontend::explained;
using frontend::lacking;

constexpr auto phrases = std::to_array<frontend::Phrase>({
    explained(Main, "a program is 'VAR x;' and then a main body, from 'BEGINNING' to 'END'"),
    explained(Function, "write 'FUNCTION f BEGINNING ... END', or 'PROCEDURE' for no result; "
                        "neither has parameters"),
    lacking(Import, "remove this; 'WRITE' and 'READ' are always there"),
    lacking(Record, "use separate variables"),

    {Variable, "VAR $n", "list the variables at the start, as in 'VAR a, b;'"},
    explained(InitialisedVariable,
              "list it in 'VAR' at the start, and assign it after 'BEGINNING'"),
    explained(UntypedVariable, "list it in 'VAR' at the start, and assign it after 'BEGINNING'"),
    {Array, "VAR $n[$e]", "write 'VAR v[10];', with a number for the size"},
    lacking(ArrayValues, "assign each element, as in 'v[0] = 1;'"),
    lacking(Constant, "list a variable in 'VAR', and assign it after 'BEGINNING'"),

    explained(IntegerType, "every variable is an integer, and is listed in 'VAR' without a type"),
    lacking(RealType, "every variable is an integer, and is listed in 'VAR' without a type"),
    lacking(CharacterType, "every variable is an integer, and is listed in 'VAR' without a type"),
    lacking(StringType, "text can only be given straight to 'WRITE'"),
    lacking(BooleanType, "list an integer in 'VAR', and keep 0 or 1 in it"),
    explained(ResultType, "no type is written: variables in 'VAR' and results are all integers"),

    {If, "IF", "write 'IF (a < b) { ... }'"},
    {Else, "ELSE", "write 'ELSE { ... }'"},
    explained(ElseIf, "put an 'IF' inside the braces: 'ELSE { IF (a < b) { ... } }'"),
    {While, "WHILE", "write 'WHILE (a < b) { ... }'"},
    explained(DoWhile, "write 'DO { ... } WHILE (a < b);'"),
    lacking(For, "write 'i = 0; WHILE (i < n) { ... i = i + 1; }'"),
    lacking(CountingLoop, "write 'i = 0; WHILE (i < n) { ... i = i + 1; }'"),
    lacking(Switch, "test each case with 'IF'"),
    lacking(Break, "set a variable that the condition of the 'WHILE' tests"),
    lacking(Continue, "put the rest of the loop's body in an 'IF'"),
    {Return, "RETURN"},
    lacking(Goto, "use 'WHILE' and 'IF'"),
    lacking(Exception, "set a variable that tells of the failure"),
    explained(Header, "write 'IF (a < b) { ... }' or 'WHILE (a < b) { ... }'"),
    explained(OpenBlock, "a block stands between '{' and '}', as in 'IF (a < b) { ... }', and a "
                         "whole body between 'BEGINNING' and 'END'"),
    {Parentheses, "$k ($e)"},
    {NoParentheses, "$k $e"},

    {Print, "WRITE $e", "write 'WRITE x;' for each value or string"},
    lacking(FormattedPrint, "write 'WRITE x;' for each value or string"),
    lacking(SeveralValues, "write 'WRITE x;' for each value or string"),
    {Read, "READ $p", "write 'READ x;' for each variable"},
    {Assign, "$p = $e"},
    lacking(ChainedAssign, "assign each variable by itself"),
    {Increment, "$p = $p + 1"},
    {Decrement, "$p = $p - 1"},
    {Update, "$p = $p $o $e"},

    explained(Call, "a subprogram has no parameters; pass values in global variables"),
    {EmptyCall, "$n()"},
    {Index, "$n[$e]"},
    explained(MatrixIndex, "it has two indices, each in its own brackets: 'm[i][j]'"),
    lacking(Address, "write the variable alone, as in 'READ x;'"),
    lacking(Length, "keep an array's length in a variable"),
    lacking(Conditional, "use 'IF' and 'ELSE'"),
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
    {And, "AND"},
    {Or, "OR"},
    {Not, "NOT"},
    lacking(Bitwise, "multiply or divide by a power of two"),
    lacking(True, "use 1; a condition that always holds is '0 == 0'"),
    lacking(False, "use 0"),
    lacking(Null),
    lacking(RealNumber, "every number is an integer"),

    lacking(Comment, "remove the comment"),
    explained(Braces, "a block always stands between '{' and '}', even a single instruction"),
    explained(LooseStatement, "instructions stand between 'BEGINNING' and 'END'"),
    explained(Declaration, "add it to the list after 'VAR'"),
    explained(LaterFunction, "move that subprogram above the one that calls it"),
});

} // namespace

const frontend::Phrasebook phrasebook = {"LPIS", phrases, "VAR FUNCTION PROCEDURE"};

} // namespace polyc::lpis
