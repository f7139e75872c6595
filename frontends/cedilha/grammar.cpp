// The grammar of Ç. `check_syntax` tells conditions and strings from arithmetic, and sees to the
// order of the functions.
#include "frontends/cedilha/syntax.hpp"
#include "frontends/common/operators.hpp"

namespace polyc::cedilha {
namespace {

consteval Terminal operator""_t(const char* word, std::size_t length) {
    return {vocabulary, {word, length}};
}

constexpr x3::rule<class Expression> expression = "an expression";
constexpr x3::rule<class Operand> operand = "an expression";
constexpr x3::rule<class Arguments> arguments = "'('";
constexpr x3::rule<class Command> command = "a command";
constexpr x3::rule<class Block> block = "'{'";
constexpr x3::rule<class Type> type = "a type";
constexpr x3::rule<class Declaration> declaration = "a declaration";
constexpr x3::rule<class Body> body = "'{'";
constexpr x3::rule<class Function> function = "a function";

// Expressions.

constexpr OperatorTable operators = {
    {"ou"_t, Kind::Or, 1},
    {"e"_t, Kind::And, 2},
    {"nao"_t, Kind::Not, 3, Fixity::Prefix},
    {"<"_t, Kind::Less, 4},
    {"<="_t, Kind::LessEqual, 4},
    {">"_t, Kind::Greater, 4},
    {">="_t, Kind::GreaterEqual, 4},
    {"=="_t, Kind::Equal, 4},
    {"!="_t, Kind::NotEqual, 4},
    {"+"_t, Kind::Add, 5},
    {"-"_t, Kind::Subtract, 5},
    {"*"_t, Kind::Multiply, 6},
    {"/"_t, Kind::Divide, 6},
    {"%"_t, Kind::Remainder, 6},
    {"-"_t, Kind::Negate, 7, Fixity::Prefix},
};

constexpr auto index = extend(Kind::Index, enclosed("["_t, expression, "]"_t));
const auto arguments_def =
    extend(Kind::Call, enclosed("("_t, -separated(expression, ","_t), ")"_t));

const auto operand_def = (name >> -(index | arguments)) | integer | real | character |
                         node(Kind::Group, enclosed("("_t, expression, ")"_t)) | string;
constexpr auto expression_def = climb(operators, operand);

// Commands.

constexpr auto condition = enclosed("("_t, expression, ")"_t);

const auto command_def =
    (name > (arguments | (-index > extend(Kind::Assign, "="_t > expression))) > ";"_t) |
    node(Kind::If, "se"_t > condition > block > -("senao"_t > block)) |
    node(Kind::While, "uai"_t > condition > block) |
    node(Kind::Print, "escreve"_t > enclosed("("_t, expression, ")"_t) > ";"_t) |
    node(Kind::Read, "le"_t > enclosed("("_t, name >> -index, ")"_t) > ";"_t) |
    node(Kind::Return, "tome"_t > -expression > ";"_t) | node(Kind::Break, "vaza"_t > ";"_t);

constexpr std::string_view late = "variables are declared at the start of their function";
const auto block_item = command | refuse(Code::MisplacedDeclaration, late, declaration);
const auto block_def = node(Kind::Block, enclosed("{"_t, *recover(block_item, block), "}"_t));

// Declarations.

constexpr auto nothing = leaf(Kind::Type, "nada"_t);
constexpr auto number_type = node(Kind::Type, "int"_t | "real"_t | "letra"_t);
constexpr auto type_def =
    number_type | refuse(Code::InvalidType, "only a function can be 'nada'", nothing);

const auto size = node(Kind::Size, enclosed("["_t, expression, "]"_t));
const auto declaration_def =
    node(Kind::Variable, type > name > -(("="_t > expression) | size) > ";"_t);

const auto parameter = node(Kind::Parameter, type > name > -node(Kind::Size, "["_t > "]"_t));
const auto parameters = node(Kind::List, enclosed("("_t, -separated(parameter, ","_t), ")"_t));

constexpr auto body_def =
    node(Kind::Block, enclosed("{"_t, declarations_then(declaration, command, block, late), "}"_t));

const auto global = &(("int"_t | "real"_t | "letra"_t) >> name.token >> (";"_t | "="_t | "["_t));
const auto function_def =
    refuse(Code::MisplacedDeclaration, "there are no global variables; declare it in a function",
           global >> declaration) |
    node(Kind::Function, (number_type | nothing) > (name | leaf(Kind::Main, "mainha"_t)) >
                             parameters > (body | (";"_t >> none)));

BOOST_SPIRIT_DEFINE(expression, operand, arguments, command, block, type, declaration, body,
                    function)

} // namespace

void parse(Parser& parser) {
    parse_file(parser, *recover(function, body),
               {.terminators = {";"_t}, .blocks = {{"{"_t, "}"_t}}, .continuers = {"senao"_t}});
}

} // namespace polyc::cedilha
