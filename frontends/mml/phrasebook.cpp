// How MML says each idea, for the hints that it gives to those who know other languages.
#include "frontends/mml/syntax.hpp"

namespace polyc::mml {
namespace {

using enum frontend::Idea;
using frontend::explained;
using frontend::lacking;

constexpr auto phrases = std::to_array<frontend::Phrase>({
    explained(Main, "the main program has no name, and stands between 'begin' and 'end'"),
    explained(Function,
              "a function is a value in a variable: 'auto f = (int n) -> int { return n; };'"),
    {ArrayParameter, "[$t] $n"},
    {Parameter, "$t $n"},
    explained(Import, "declare each name that you use, as in 'foreign int<string> atoi;'"),
    lacking(Record, "use separate variables and functions"),

    {Variable, "$t $n", "declare each variable with its type, as in 'int x;'"},
    {InitialisedVariable, "$t $n = $e"},
    {UntypedVariable, "auto $n = $e"},
    lacking(SeveralVariables, "declare each by itself, as in 'int a; int b;'"),
    {Array, "[$t] $n = [$e]", "use a pointer to some room, as in '[int] v = [10];'"},
    lacking(ArrayValues, "make room with '[int] v = [2];', and assign each element"),
    lacking(Constant, "use a variable, as in 'int size = 10;'"),

    {IntegerType, "int"},
    {RealType, "double"},
    lacking(CharacterType, "use a 'string' or an 'int'"),
    {StringType, "string"},
    lacking(BooleanType, "use an 'int' that holds 0 or 1"),
    {NoType, "void"},
    {PointerType, "[$t]"},
    {ResultType, "-> $t"},

    {If, "if", "write 'if (a < b) { ... }'"},
    {Else, "else"},
    {ElseIf, "elif"},
    {ElseIf, "else if"},
    {While, "while", "write 'while (a < b) { ... }'"},
    lacking(DoWhile, "write 'while (1) { ... }', and leave it with 'stop;'"),
    lacking(For, "write 'i = 0; while (i < n) { ... i = i + 1; }'"),
    lacking(CountingLoop, "write 'i = 0; while (i < n) { ... i = i + 1; }'"),
    lacking(Switch, "test each case with 'if' and 'elif'"),
    {Break, "stop"},
    {Continue, "next"},
    {Return, "return"},
    lacking(Goto, "use 'while', 'stop' and 'next'"),
    lacking(Exception, "give a result that tells of the failure"),
    explained(Header, "write 'if (a < b) { ... }' or 'while (a < b) { ... }'"),
    explained(OpenBlock, "a block stands between '{' and '}', as in 'if (a < b) { ... }', and only "
                         "the main program between 'begin' and 'end'"),
    {Parentheses, "$k ($e)"},

    {Print, "$e!!", "put '!' after the values, or '!!' to end the line too: '\"x is \", x!!'"},
    {Print, "$e!"},
    lacking(FormattedPrint, "list the values, and put '!' or '!!' after them: '\"x is \", x!!'"),
    {Read, "$p = input", "write 'x = input;'"},
    {Assign, "$p = $e"},
    {Increment, "$p = $p + 1"},
    {Decrement, "$p = $p - 1"},
    {Update, "$p = $p $o $e"},

    {Call, "$n($e)"},
    {EmptyCall, "$n()"},
    {Index, "$n[$e]"},
    {Address, "$p?"},
    {Dereference, "$n[0]"},
    explained(Allocate, "'[n]' is room for n objects, as in '[int] v = [10];'"),
    lacking(Length, "keep the length in a variable"),
    lacking(Cast, "an 'int' converts to a 'double' by itself, and nothing converts back"),
    lacking(Conditional, "use 'if' and 'else'"),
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
    {Not, "~"},
    lacking(Bitwise, "multiply or divide by a power of two"),
    {True, "1"},
    {False, "0"},
    {Null, "null"},

    {Comment, "//", "a comment starts with '//', or stands between '/*' and '*/'"},
    explained(Braces, "a function's body stands between '{' and '}'"),
    explained(LooseStatement, "instructions stand between 'begin' and 'end', which come last"),
    explained(Declaration, "declare it at the start of a block, as in 'int x;'"),
    explained(LaterFunction, "move it up, or declare it first, as in 'forward int<int> f;'"),
    explained(SelfCall, "a function calls itself with '@', as in '@(n - 1)'"),
});

} // namespace

const frontend::Phrasebook phrasebook = {"MML", phrases, "int double string auto ] > public"};

} // namespace polyc::mml
