// How GR8 says each idea, for the hints that it gives to those who know other languages.
#include "frontends/gr8/syntax.hpp"

namespace polyc::gr8 {
namespace {

using enum frontend::Idea;
using frontend::explained;
using frontend::lacking;

constexpr auto phrases = std::to_array<frontend::Phrase>({
    explained(Main, "a program starts at 'define small function covfefe as'"),
    explained(Function, "write 'define small function f on small a, huge b as', or 'define "
                        "procedure p as', and indent the body"),
    {ArrayParameter, "$t fake $n"},
    {Parameter, "$t $n"},
    explained(Import, "declare each name that you use, as in 'public small function argc'"),
    lacking(Record, "use separate variables and functions"),

    {Variable, "$t $n", "declare each variable with its type, as in 'small x'"},
    {InitialisedVariable, "$t $n (initially $e)"},
    explained(UntypedVariable, "start with the type, as in 'small x (initially 1)'"),
    lacking(SeveralVariables, "declare each on a line of its own"),
    {Array, "$t fake $n (initially $e objects)",
     "use a pointer to some room, as in 'small fake v (initially 10 objects)'"},
    lacking(Constant, "use a variable, as in 'small size (initially 10)'"),

    {IntegerType, "small"},
    {RealType, "huge"},
    lacking(CharacterType, "use 'news' or 'small'"),
    {StringType, "news"},
    lacking(BooleanType, "use a 'small' that holds 0 or 1"),
    explained(NoType, "what gives no result is a procedure: 'define procedure p as'"),
    {PointerType, "$t fake"},
    explained(ResultType, "it comes first, as in 'define small function f as'"),

    {If, "if", "write 'if a below b then', and indent the body"},
    {Else, "else"},
    {ElseIf, "elsif"},
    lacking(While, "write 'sweeping i from 1 to n do', and leave it early with 'stop'"),
    lacking(DoWhile, "write 'sweeping i from 1 to n do', and leave it early with 'stop'"),
    explained(For, "write 'sweeping i from 1 to n do'"),
    explained(CountingLoop, "write 'sweeping i from 1 to n do'"),
    lacking(Switch, "test each case with 'if' and 'elsif'"),
    {Break, "stop"},
    {Continue, "again"},
    {Return, "return"},
    lacking(Goto, "use 'sweeping', 'stop' and 'again'"),
    lacking(Exception, "give a result that tells of the failure"),
    explained(OpenBlock, "a block is only indented, after a line that ends in 'then', 'else', 'do' "
                         "or 'as'"),
    explained(CloseBlock, "remove it; a block ends where its indentation does"),
    lacking(Terminator, "remove them all; each instruction has a line to itself"),

    {Print, "post $e", "write 'tweet x' for each value, or 'post x' to end the line too"},
    {Print, "tweet $e"},
    lacking(FormattedPrint, "write 'tweet x' for each value, or 'post x' to end the line too"),
    lacking(SeveralValues, "write 'tweet x' for each value, or 'post x' to end the line too"),
    {Read, "assign input to $p", "write 'assign input to x'"},
    {Assign, "assign $e to $p"},
    lacking(ChainedAssign, "write 'assign 0 to x' for each variable"),
    {Increment, "assign $p plus 1 to $p"},
    {Decrement, "assign $p minus 1 to $p"},
    {Update, "assign $p $o $e to $p"},

    {Call, "use $e for $n"},
    {EmptyCall, "do $n"},
    {Index, "cell $e at $n"},
    {Address, "$p?"},
    {Dereference, "cell 0 at $n"},
    explained(Allocate, "'n objects' is room for n objects"),
    lacking(Length, "keep the length in a variable"),
    lacking(Cast, "a 'small' converts to a 'huge' by itself, and nothing converts back"),
    lacking(Conditional, "use 'if' and 'else'"),
    {Add, "plus"},
    {Subtract, "minus"},
    {Multiply, "times"},
    {Divide, "over"},
    {Remainder, "modulus"},
    lacking(Power, "multiply, as in 'x times x'"),
    {Equal, "equals"},
    explained(NotEqual, "write 'not a equals b'"),
    {Less, "below"},
    explained(LessEqual, "write 'not a above b', or use 'below'"),
    {Greater, "above"},
    explained(GreaterEqual, "write 'not a below b', or use 'above'"),
    {And, "and"},
    {Or, "or"},
    {Not, "not"},
    {True, "1"},
    {False, "0"},
    {Null, "null"},

    {Comment, "!!", "a comment starts with '!!', or stands between '<<' and '>>'"},
    explained(Braces, "a body starts on the next line, and is indented"),
    explained(
        LooseStatement,
        "instructions are indented in a function, such as 'define small function covfefe as'"),
    explained(Declaration, "declare it at the start of a block, as in 'small x'"),
    explained(LaterFunction, "move that function up, or put a prototype above, as in 'small "
                             "function f uses small n'"),
});

} // namespace

const frontend::Phrasebook phrasebook = {"GR8", phrases, "small huge news fake function procedure",
                                         "covfefe"};

} // namespace polyc::gr8
