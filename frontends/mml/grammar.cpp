// MML's grammar. frontends/ist/syntax.hpp names the children of each node.
#include "frontends/common/operators.hpp"
#include "frontends/mml/syntax.hpp"

namespace polyc::mml {
namespace {

using namespace frontend;
using Kind = ist::Kind;

consteval Terminal operator""_t(const char* word, std::size_t length) {
    return {vocabulary, {word, length}};
}

constexpr x3::rule<class Type> type = "a type";
constexpr x3::rule<class Expression> expression = "an expression";
constexpr x3::rule<class Declaration> declaration = "a declaration";
constexpr x3::rule<class Statement> statement = "an instruction";
constexpr x3::rule<class Block> block = "'{'";

// Types.

constexpr auto simple_type = leaf(Kind::IntegerType, "int"_t) | leaf(Kind::RealType, "double"_t) |
                             leaf(Kind::StringType, "string"_t) | leaf(Kind::VoidType, "void"_t) |
                             node(Kind::PointerType, enclosed("["_t, type, "]"_t));
constexpr auto type_def = simple_type >> *extend(Kind::FunctionType,
                                                 enclosed("<"_t, -separated(type, ","_t), ">"_t));

/// An allocation starts with a bracket too.
constexpr auto type_start = *"["_t >> ("int"_t | "double"_t | "string"_t | "void"_t);

// Expressions.

constexpr OperatorTable operators = {
    {"="_t, Kind::Assign, 1, Fixity::Right},
    {"||"_t, Kind::Or, 2},
    {"&&"_t, Kind::And, 3},
    {"~"_t, Kind::Not, 4, Fixity::Prefix},
    {"=="_t, Kind::Equal, 5},
    {"!="_t, Kind::NotEqual, 5},
    {"<"_t, Kind::Less, 6},
    {"<="_t, Kind::LessEqual, 6},
    {">"_t, Kind::Greater, 6},
    {">="_t, Kind::GreaterEqual, 6},
    {"+"_t, Kind::Add, 7},
    {"-"_t, Kind::Subtract, 7},
    {"*"_t, Kind::Multiply, 8},
    {"/"_t, Kind::Divide, 8},
    {"%"_t, Kind::Remainder, 8},
    {"+"_t, Kind::Identity, 9, Fixity::Prefix},
    {"-"_t, Kind::Negate, 9, Fixity::Prefix},
};

constexpr auto in_parentheses = enclosed("("_t, expression, ")"_t);
constexpr auto in_brackets = enclosed("["_t, expression, "]"_t);
constexpr auto parameters =
    node(Kind::List, enclosed("("_t, -separated(node(Kind::Parameter, type > name), ","_t), ")"_t));
constexpr auto lambda = &("("_t >> (")"_t | type_start)) >>
                        node(Kind::Lambda, parameters > "->"_t > type > block);
constexpr auto primary = name | integer | lambda | node(Kind::Group, in_parentheses) | real |
                         (string >> -extend(Kind::Pieces, +string)) |
                         node(Kind::Allocate, in_brackets) | (leaf(Kind::Self, "@"_t) > &"("_t) |
                         leaf(Kind::Null, "null"_t) | leaf(Kind::Read, "input"_t) |
                         node(Kind::SizeOf, "sizeof"_t > in_parentheses);
constexpr auto suffix = extend(Kind::Index, in_brackets) |
                        extend(Kind::Call, enclosed("("_t, -separated(expression, ","_t), ")"_t)) |
                        extend(Kind::Address, "?"_t);
constexpr auto expression_def = climb(operators, primary >> *suffix);

// Declarations.

constexpr auto qualifier = leaf(Kind::Public, "public"_t) | leaf(Kind::Imported, "forward"_t) |
                           leaf(Kind::Foreign, "foreign"_t);
constexpr auto typed = type > name > maybe("="_t > expression);
constexpr auto inferred = (-"auto"_t >> none >> name) > "="_t > expression;
constexpr auto declaration_def =
    &("public"_t | "forward"_t | "foreign"_t | "auto"_t | type_start) >>
    node(Kind::Variable, maybe(qualifier) > called("a type or a name", typed | inferred) > ";"_t);

// Instructions.

constexpr auto arm = in_parentheses > statement;
/// `else if` means `elif`; reading it so keeps a long chain from nesting.
constexpr auto conditional = node(
    Kind::If, "if"_t > arm > *(("elif"_t | ("else"_t >> "if"_t)) > arm) > -("else"_t > statement));
constexpr auto print_end = "!"_t | leaf(Kind::LineEnd, "!!"_t);
constexpr auto after_expression =
    extend(Kind::Evaluate, ";"_t) |
    extend(Kind::Print, print_end | (+(","_t > expression) > print_end));
constexpr auto statement_def = (expression > called("';', '!' or '!!'", after_expression)) | block |
                               conditional | node(Kind::While, "while"_t > arm) |
                               node(Kind::Break, "stop"_t > maybe(integer) > ";"_t) |
                               node(Kind::Continue, "next"_t > maybe(integer) > ";"_t) |
                               node(Kind::Return, "return"_t > maybe(expression) > ";"_t);

constexpr auto contents = declarations_then(declaration, statement, block,
                                            "a block's declarations come before its instructions");
constexpr auto block_def = node(Kind::Block, enclosed("{"_t, contents, "}"_t));
constexpr auto main = node(Kind::Main, node(Kind::Block, enclosed("begin"_t, contents, "end"_t)));
constexpr auto program =
    *(!"begin"_t >> recover(called("a declaration or 'begin'", declaration), block)) >> -main;

BOOST_SPIRIT_DEFINE(type, expression, declaration, statement, block)

} // namespace

void parse(Parser& parser) {
    parse_file(parser, program,
               {.terminators = {";"_t, "!"_t, "!!"_t},
                .blocks = {{"{"_t, "}"_t}, {"begin"_t, "end"_t}},
                .continuers = {"elif"_t, "else"_t}});
}

} // namespace polyc::mml
