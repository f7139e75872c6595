// The grammar of Grace.
#include "frontends/common/operators.hpp"
#include "frontends/grace/syntax.hpp"

namespace polyc::grace {
namespace {

consteval Terminal operator""_t(const char* word, std::size_t length) {
    return {vocabulary, {word, length}};
}

constexpr x3::rule<class Expression> expression = "an expression";
constexpr x3::rule<class Expressions> expressions = "an expression";
constexpr x3::rule<class Operand> operand = "an expression";
constexpr x3::rule<class Assigned> assigned = "'='";
constexpr x3::rule<class Assignment> assignment = "an assignment";
constexpr x3::rule<class Command> command = "a command";
constexpr x3::rule<class Block> block = "'{'";
constexpr x3::rule<class Type> type = "a type";
constexpr x3::rule<class Declaration> declaration = "a declaration";
constexpr x3::rule<class Global> global = "a declaration, with 'var' or 'def'";

// Expressions.

constexpr OperatorTable operators = {
    {"?"_t, Kind::Conditional, 1, Fixity::Ternary},
    {"||"_t, Kind::Or, 2},
    {"&&"_t, Kind::And, 3},
    {"=="_t, Kind::Equal, 4},
    {"!="_t, Kind::NotEqual, 4},
    {"<"_t, Kind::Less, 5},
    {"<="_t, Kind::LessEqual, 5},
    {">"_t, Kind::Greater, 5},
    {">="_t, Kind::GreaterEqual, 5},
    {"+"_t, Kind::Add, 6},
    {"-"_t, Kind::Subtract, 6},
    {"*"_t, Kind::Multiply, 7},
    {"/"_t, Kind::Divide, 7},
    {"%"_t, Kind::Remainder, 7},
    {"-"_t, Kind::Negate, 8, Fixity::Prefix},
    {"!"_t, Kind::Not, 8, Fixity::Prefix},
};

constexpr auto index = extend(Kind::Index, enclosed("["_t, expression, "]"_t));
const auto arguments = extend(Kind::Call, enclosed("("_t, -expressions, ")"_t));

const auto operand_def = (name >> -(index | arguments)) | integer | string |
                         node(Kind::Boolean, "true"_t | "false"_t) |
                         node(Kind::Group, enclosed("("_t, expression, ")"_t));
const auto expression_def = climb(operators, operand, expression > ":"_t);
const auto expressions_def = separated(expression, ","_t);

// Commands.

const auto assigned_def =
    extend(Kind::Assign, "="_t > expression) |
    extend(Kind::Update, ("+="_t | "-="_t | "*="_t | "/="_t | "%="_t) > expression);
const auto assignment_def = name > -index > assigned;

constexpr auto condition = enclosed("("_t, expression, ")"_t);
const auto arm = condition > command;
const auto for_header = assignment > ";"_t > expression > ";"_t > assignment;

const auto command_def =
    (&(name.token >> "("_t) > name > arguments > ";"_t) | (assignment > ";"_t) | block |
    node(Kind::If, "if"_t > arm > *(("else"_t >> "if"_t) > arm) > -("else"_t > command)) |
    node(Kind::While, "while"_t > arm) |
    node(Kind::For, "for"_t > enclosed("("_t, for_header, ")"_t) > command) |
    node(Kind::Print, "write"_t > expressions > ";"_t) |
    node(Kind::Read, "read"_t > name > -index > ";"_t) |
    node(Kind::Return, "return"_t > -expression > ";"_t) | node(Kind::Break, "stop"_t > ";"_t) |
    node(Kind::Continue, "skip"_t > ";"_t);

constexpr auto block_def = node(
    Kind::Block,
    enclosed("{"_t,
             declarations_then(declaration, command, block,
                               "declarations come before the commands of their block; move this "
                               "one up, or open a new block for it"),
             "}"_t));

// Declarations.

constexpr auto size = enclosed("["_t, integer, "]"_t);
const auto type_def = node(Kind::Type, "int"_t | "bool"_t | ("string"_t >> -size));

const auto elements = node(Kind::List, enclosed("{"_t, expressions, "}"_t));
const auto array_value =
    elements | refuse(Code::InvalidInitialiser, "an array's initial values stand between braces",
                      node(Kind::Error, expression));
const auto plain_value =
    called("an expression",
           expression | refuse(Code::InvalidInitialiser, "only an array is initialised with a list",
                               node(Kind::Error, elements)));
const auto declarator =
    node(Kind::Variable, name > ((node(Kind::Size, size) > maybe("="_t > array_value)) |
                                 (none > maybe("="_t > plain_value))));
const auto variables =
    node(Kind::Declaration, "var"_t > separated(declarator, ","_t) > ":"_t > type > ";"_t);

const auto parameter = node(Kind::Parameter, name > maybe(node(Kind::Size, "["_t > "]"_t)));
const auto group = node(Kind::Declaration, separated(parameter, ","_t) > ":"_t > type);
const auto between_groups =
    ";"_t | refuse(Code::Syntax, "groups of parameters are separated by ';', not ','", ","_t);
const auto parameters =
    node(Kind::List, enclosed("("_t, -(group > *(between_groups > group)), ")"_t));
const auto subprogram =
    node(Kind::Function, "def"_t > name > parameters > maybe(":"_t > type) > block);

const auto declaration_def = variables | subprogram;
const auto global_def =
    declaration | refuse(Code::MisplacedStatement,
                         "only declarations stand outside subprograms; move this command into "
                         "'def main(): int { ... }'",
                         !(name.token >> name.token) >> node(Kind::Error, command));

BOOST_SPIRIT_DEFINE(expression, expressions, operand, assigned, assignment, command, block, type,
                    declaration, global)

} // namespace

void parse(Parser& parser) {
    parse_file(parser, *recover(global, block),
               {.terminators = {";"_t}, .blocks = {{"{"_t, "}"_t}}, .continuers = {"else"_t}});
}

} // namespace polyc::grace
