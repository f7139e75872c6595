// The table of habits: from C, Java, Python, Pascal, Portuguese pseudocode and polyc's own
// languages.
#include "frontends/common/habits.hpp"

#include "support/spelling.hpp"
#include "support/wording.hpp"

#include <algorithm>

namespace polyc::frontend {

std::span<const Habit> habits() {
    using enum Role;
    // Of two patterns that match the same text, the earlier wins.
    // clang-format off
    static const std::vector<Habit> table = {
        {Idea::Main, Construct, "the main program",
         {"$t main ( $* )", "$t mainha ( $* )", "main ( $* )", "mainha ( $* )",
          "def main ( $* ) : $t", "def main ( $* )", "public static void main ( $* )",
          "static void main ( $* )", "func main ( )", "fn main ( )", "function main ( )",
          "program $n", "if __name__"}},
        {Idea::Function, Construct, "a function",
         {"$t $n ( $t", "$t $n ( )", "$t $n ( $* ) {", "def $n (", "def $n", "function $n (",
          "function $n", "procedure $n (", "procedure $n", "func $n", "fun $n", "fn $n",
          "funcao $n", "define $t", "define public", "define procedure", "static $t",
          "public static", "private $t", "lambda", "function (", "auto $n = (", "auto $n (",
          "( $* ) =>", "define $t function $n (", "define public $t function $n (",
          "define procedure $n (", "define function", "$t function $n as", "$t function $n on"}},
        {Idea::Import, Statement, "an import",
         {"import", "from $n import", "using", "include", "package", "uses $n", "extern"}},
        {Idea::Record, Construct, "a record or a class",
         {"struct", "class", "public class", "typedef", "enum", "union", "record", "interface"}},

        {Idea::InitialisedVariable, Statement, "a declaration",
         {"$t $n = $e", "$t $n := $e", "var $n : $t = $e", "var $n : $t := $e", "var $n = $e : $t",
          "let $n : $t = $e", "$n : $t = $e", "var $t $n = $e", "$t $n ( initially $e )",
          "$t $n initially $e", "$t $n ( $i )"}},
        {Idea::UntypedVariable, Statement, "a declaration",
         {"var $n = $e $$", "let $n = $e", "auto $n = $e", "val $n = $e", "var $n := $e",
          "var $n ="}},
        {Idea::Array, Statement, "an array",
         {"$t $n [ $e ]", "var $n : $t [ $e ]", "var $n [ $e ] : $t", "$t [ $e ] $n", "$t [ ] $n",
          "$t $n [ ]", "var $n : array", "$n : array", "var $n : $t [ ]", "var $n : [",
          "var $n [ ]"}},
        {Idea::Variable, Statement, "a declaration",
         {"$t $n", "var $l : $t", "$l : $t", "var $t $n", "let $n : $t", "$t $l $$", "var $l $$"}},
        {Idea::SeveralVariables, Statement, "a list of variables", {"$t $n ,", "$t $n = $e ,"}},
        {Idea::ArrayValues, Other, "a list of values", {"] = {", "= {", "= [ $e ,"}},
        {Idea::Parameter, Parameter, "a parameter", {"$t $n", "$n : $t"}},
        {Idea::ArrayParameter, Parameter, "an array parameter",
         {"$t $n [ ]", "$t [ ] $n", "$n : $t [ ]", "$n [ ] : $t"}},
        {Idea::Constant, Statement, "a constant", {"const", "final", "constexpr"}},

        {Idea::IntegerType, Type, "an integer type",
         {"int", "integer", "long", "short", "unsigned", "long long", "long int", "unsigned int",
          "longint", "size_t", "byte", "small", "inteiro"}},
        {Idea::RealType, Type, "a real type", {"double", "float", "real", "long double", "huge"}},
        {Idea::CharacterType, Type, "a character type",
         {"char", "character", "letra", "caractere"}},
        {Idea::StringType, Type, "a string type",
         {"string", "str", "char *", "std::string", "news", "cadeia"}},
        {Idea::BooleanType, Type, "a boolean type", {"bool", "boolean", "logico"}},
        {Idea::NoType, Type, "a 'void' type", {"void", "nada", "vazio", ": void", "-> None"}},
        {Idea::PointerType, Other, "a pointer type", {"$t *", "$t fake", "^ $t", "$t &"}},
        {Idea::ResultType, Other, "the type of a result", {"-> $t", ": $t", "=> $t", "returns $t"}},

        {Idea::ElseIf, Statement, "a further condition",
         {"else if", "elif", "elsif", "elseif", "senao se", "senao if", "senaose"}},
        {Idea::If, Statement, "a conditional", {"if", "se"}},
        {Idea::Else, Statement, "the other arm of a conditional", {"else", "senao", "otherwise"}},
        {Idea::DoWhile, Construct, "a loop that tests last", {"do {", "do $$", "repeat", "repita"}},
        {Idea::While, Statement, "a 'while' loop", {"while", "uai", "enquanto"}},
        {Idea::CountingLoop, Statement, "a counting loop",
         {"for $n in", "for $n :=", "for $n =", "for $n from", "for ( $t", "for ( var",
          "for ( $n in", "for ( ;", "foreach", "sweeping", "sweeping $n =", "para"}},
        {Idea::For, Statement, "a 'for' loop", {"for"}},
        {Idea::Switch, Construct, "a 'switch'", {"switch", "case", "match", "escolha"}},
        {Idea::Break, Statement, "an exit from a loop", {"break", "stop", "vaza", "pare"}},
        {Idea::Continue, Statement, "a jump to a loop's next round",
         {"continue", "next", "skip", "again"}},
        {Idea::Return, Statement, "a return", {"return", "tome", "retorne", "retorna"}},
        {Idea::Goto, Statement, "a jump to a label", {"goto"}},
        {Idea::Exception, Construct, "an exception", {"try", "throw", "raise"}},

        {Idea::FormattedPrint, Statement, "a format for output",
         {"printf ( $e , $* )", "System.out.printf", "fprintf", "cout <<", "std::cout <<"}},
        {Idea::SeveralValues, Statement, "a list of values to print",
         {"escreve ( $e ,", "write $e ,", "post $e ,", "tweet $e ,"}},
        {Idea::Print, Statement, "output",
         {"print ( $* )", "printf ( $e )", "println ( $* )", "puts ( $* )", "putchar ( $* )",
          "write ( $* )", "writeln ( $* )", "System.out.println ( $* )", "System.out.print ( $* )",
          "console.log ( $* )", "escreve ( $* )", "escreva ( $* )", "escrever ( $* )",
          "post ( $* )", "print $*", "println $*", "write $*", "writeln $*", "echo $*", "post $*",
          "tweet $*", "$e !! $$", "$e ! $$"}},
        {Idea::Read, Statement, "input",
         {"scanf ( $s , & $p )", "scanf ( $* )", "cin >> $p", "std::cin >> $p", "read ( $p )",
          "readln ( $p )", "le ( $p )", "leia ( $p )", "ler ( $p )", "input ( $p )", "gets ( $p )",
          "read $p", "readln $p", "le $p", "input $p", "$p = input ( $* )", "$p = input $$",
          "$p = int ( input ( $* ) )", "$p = float ( input ( $* ) )", "$p = read ( )",
          "$p = read $$", "$p = le ( )", "$p = getchar ( )", "$p = $n . nextInt ( )", "read $p ,",
          "le ( $p ,"}},
        {Idea::Increment, Statement, "an increment", {"$p ++", "++ $p", "inc ( $p )"}},
        {Idea::Decrement, Statement, "a decrement", {"$p -- $$", "-- $p $$", "dec ( $p )"}},
        {Idea::Update, Statement, "an update of a variable", {"$p $o = $e"}},
        {Idea::ChainedAssign, Statement, "a chain of assignments", {"$p = $p ="}},
        {Idea::Assign, Statement, "an assignment",
         {"$p = $e", "$p := $e", "$p <- $e", "$p == $e $$", "assign $e to $p", "set $p to $e",
          "assign $p = $e"}},

        {Idea::Cast, Other, "a cast", {"( $t )", "$t ( $e )"}},
        {Idea::Allocate, Value, "an allocation", {"malloc (", "calloc (", "new $t"}},
        {Idea::Length, Value, "an operator that gives a length",
         {"len (", "length (", "strlen (", "sizeof (", ". length", ". size ("}},
        {Idea::EmptyCall, Other, "a call",
         {"$n ( )", "do $n", "call $n ( )", "call $n", "use $n $$", "$f $$"}},
        {Idea::Call, Other, "a call",
         {"$n ( $* )", "use $* for $n", "call $n ( $* )", "do $n ( $* )", "use $n ( $* )",
          "use $n for $*"}},
        {Idea::Index, Other, "an index", {"$n [ $e ]", "cell $e at $n"}},
        {Idea::MatrixIndex, Other, "a matrix", {"] [", "[ $e , $e ]"}},
        {Idea::RealNumber, Other, "a real number", {"$i . $i"}},

        {Idea::Power, Operator, "a power operator", {"**", "^"}},
        {Idea::Add, Operator, "an addition", {"+", "plus"}},
        {Idea::Subtract, Operator, "a subtraction", {"-", "minus"}},
        {Idea::Multiply, Operator, "a multiplication", {"*", "times"}},
        {Idea::Divide, Operator, "a division", {"/", "div", "over"}},
        {Idea::Remainder, Operator, "a remainder", {"%", "mod", "modulo", "modulus", "rem"}},
        {Idea::Equal, Operator, "a test of equality", {"==", "===", "=", "equals", "equal", "is"}},
        {Idea::NotEqual, Operator, "a test of inequality",
         {"!=", "!==", "<>", "~=", "/=", "=!", "is not", "not equals"}},
        {Idea::LessEqual, Operator, "a test for \"at most\"", {"<=", "=<"}},
        {Idea::GreaterEqual, Operator, "a test for \"at least\"", {">=", "=>"}},
        {Idea::Less, Operator, "a test for \"less than\"", {"<", "below", "less than", "less"}},
        {Idea::Greater, Operator, "a test for \"greater than\"",
         {">", "above", "greater than", "greater"}},
        {Idea::And, Operator, "a logical \"and\"", {"&&", "and", "e", "&"}},
        {Idea::Or, Operator, "a logical \"or\"", {"||", "or", "ou", "|"}},
        {Idea::Not, Operator, "a logical \"not\"", {"!", "not", "nao", "~"}},
        {Idea::Address, Operator, "an address operator", {"& $p", "@ $p"}},
        {Idea::Dereference, Operator, "access through a pointer", {"* $n", "$n ^"}},
        {Idea::Bitwise, Operator, "an operation on bits", {"<<", ">>", "xor", "shl", "shr"}},
        {Idea::Conditional, Other, "a conditional expression", {"? $e :", "if $e else"}},
        {Idea::True, Value, "the value \"true\"", {"true", "verdadeiro"}},
        {Idea::False, Value, "the value \"false\"", {"false", "falso"}},
        {Idea::Null, Value, "a null pointer", {"null", "nil", "None", "nullptr"}},

        {Idea::Parentheses, Other, "", {"$k $e"}},
        {Idea::NoParentheses, Other, "", {"$k ( $* )"}},
        {Idea::Header, Statement, "a condition and its block",
         {"if $e : $$", "if $e then", "se $e : $$", "se $e entao", "while $e : $$", "while $e do",
          "uai $e : $$"}},
        {Idea::OpenBlock, Other, "the start of a block",
         {"{", ": $$", "begin", "beginning", "then", "do", "entao", "faca", "inicio"}},
        {Idea::CloseBlock, Statement, "the end of a block",
         {"}", "end", "end if", "endif", "endwhile", "endfor", "fi", "done", "fim"}},
        {Idea::Terminator, Other, "a semicolon", {";"}},
        // The lexer finds the other kinds of comment, whose marks no language here can mistake.
        {Idea::Comment, Statement, "a comment", {"--", "!!", "<<", "%", "rem", "{ $n $n"}},
    };
    // clang-format on
    return table;
}

const Habit* habit_of_word(std::string_view word, Role role) {
    const std::string folded = lower_case(word);
    const auto found = std::ranges::find_if(habits(), [&](const Habit& habit) {
        return habit.role == role && std::ranges::count(habit.patterns, folded) > 0;
    });
    return found == habits().end() ? nullptr : &*found;
}

bool resembles_main(std::string_view name, const Phrasebook& book) {
    const std::string folded = lower_case(name);
    return folded == "main" || folded == "mainha" || folded == "covfefe" || folded == "principal" ||
           !nearest_word(name, {&book.main_name, 1}).empty();
}

} // namespace polyc::frontend
