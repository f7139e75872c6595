// How Ç says each idea, for the hints that it gives to those who know other languages.
#include "frontends/cedilha/syntax.hpp"

namespace polyc::cedilha {
namespace {

using enum frontend::Idea;
using frontend::explained;
using frontend::lacking;

constexpr auto phrases = std::to_array<frontend::Phrase>({
    {Main, "int mainha()", "a program starts at 'int mainha() { ... }'"},
    explained(Function, "write 'int f(int a, real b) { ... }', with 'nada' for no result"),
    {ArrayParameter, "$t $n[]"},
    {Parameter, "$t $n"},
    lacking(Import, "remove this; 'escreve' and 'le' are always there"),
    lacking(Record, "use separate variables and functions"),

    {Variable, "$t $n", "declare each variable with its type, as in 'int x;'"},
    {InitialisedVariable, "$t $n = $e"},
    explained(UntypedVariable, "start with the type, as in 'int x = 1;'"),
    lacking(SeveralVariables, "declare each by itself, as in 'int a; int b;'"),
    {Array, "$t $n[$e]", "write the size after the name, as in 'int v[10];'"},
    lacking(ArrayValues, "assign each element, as in 'v[0] = 1;'"),
    lacking(Constant, "use a variable, as in 'int size = 10;'"),

    {IntegerType, "int"},
    {RealType, "real"},
    {CharacterType, "letra"},
    lacking(StringType, "use an array of 'letra', or give the text straight to 'escreve'"),
    lacking(BooleanType, "use an 'int' that holds 0 or 1"),
    {NoType, "nada", "'nada' stands before a function's name; for no parameters, write '()'"},
    lacking(PointerType, "an array is passed by reference, as in 'int v[]'"),
    explained(ResultType, "it stands before the function's name, as in 'int f()'"),

    {If, "se", "write 'se (a < b) { ... }'"},
    {Else, "senao", "write 'senao { ... }'"},
    explained(ElseIf, "put a 'se' inside the braces: 'senao { se (a < b) { ... } }'"),
    {While, "uai", "write 'uai (a < b) { ... }'"},
    lacking(DoWhile, "write 'uai (0 == 0) { ... }', and leave it with 'vaza;'"),
    lacking(For, "write 'i = 0; uai (i < n) { ... i = i + 1; }'"),
    lacking(CountingLoop, "write 'i = 0; uai (i < n) { ... i = i + 1; }'"),
    lacking(Switch, "test each case with 'se'"),
    {Break, "vaza"},
    lacking(Continue, "put the rest of the loop's body in a 'se'"),
    {Return, "tome"},
    lacking(Goto, "use 'uai' and 'vaza'"),
    lacking(Exception, "give a result that tells of the failure"),
    explained(Header, "write 'se (a < b) { ... }' or 'uai (a < b) { ... }'"),
    explained(OpenBlock, "a block stands between '{' and '}', as in 'se (a < b) { ... }'"),
    explained(CloseBlock, "a block ends with '}'"),
    {Parentheses, "$k ($e)"},

    {Print, "escreve($e)", "write 'escreve(x);' for each value or string"},
    lacking(FormattedPrint, "write 'escreve(x);' for each value or string"),
    lacking(SeveralValues, "write 'escreve(x);' for each value or string"),
    {Read, "le($p)", "write 'le(x);' for each variable"},
    {Assign, "$p = $e"},
    lacking(ChainedAssign, "assign each variable by itself"),
    {Increment, "$p = $p + 1"},
    {Decrement, "$p = $p - 1"},
    {Update, "$p = $p $o $e"},

    {Call, "$n($e)"},
    {EmptyCall, "$n()"},
    {Index, "$n[$e]"},
    lacking(MatrixIndex, "use one long array, as in 'v[row * columns + column]'"),
    lacking(Address, "write the variable alone, as in 'le(x);'"),
    lacking(Allocate, "declare an array, whose size may be any expression: 'int v[n];'"),
    lacking(Length, "keep an array's length in a variable"),
    lacking(Cast, "assign the value to a variable of that type, which converts it"),
    lacking(Conditional, "use 'se' and 'senao'"),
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
    {And, "e"},
    {Or, "ou"},
    {Not, "nao"},
    lacking(Bitwise, "multiply or divide by a power of two"),
    lacking(True, "use 1; a condition that always holds is '0 == 0'"),
    lacking(False, "use 0"),
    lacking(Null),

    lacking(Comment, "remove the comment"),
    explained(Braces, "a body always stands between '{' and '}', even a single command"),
    explained(LooseStatement, "commands stand inside a function, such as 'int mainha() { ... }'"),
    explained(Declaration, "declare it at the start of the function, as in 'int x;'"),
    explained(LaterFunction, "move that function up, or put its prototype at the top of the file"),
});

} // namespace

const frontend::Phrasebook phrasebook = {"Ç", phrases, "int real letra nada", "mainha"};

} // namespace polyc::cedilha
