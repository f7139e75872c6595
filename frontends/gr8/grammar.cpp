// GR8's grammar. frontends/ist/syntax.hpp names the children of each node.
#include "frontends/common/operators.hpp"
#include "frontends/gr8/syntax.hpp"

namespace polyc::gr8 {
namespace {

using namespace frontend;
using Kind = ist::Kind;

consteval Terminal operator""_t(const char* word, std::size_t length) {
    return {vocabulary, {word, length}};
}

/// GR8 writes last what the tree has first: the target, the callee, the pointer.
template <class Subject>
constexpr auto last_first(Subject subject) {
    return Directive(subject, [](Input input, const Subject& inner) {
        const std::size_t first = input.parser().stack_size();
        if (!input.accept(inner))
            return false;
        input.parser().sink(first);
        return true;
    });
}

constexpr x3::rule<class Primary> primary = "an expression";
constexpr x3::rule<class Expression> expression = "an expression";
constexpr x3::rule<class Type> type = "a type";
constexpr x3::rule<class Declaration> declaration = "a declaration";
constexpr x3::rule<class Statement> statement = "an instruction";
constexpr x3::rule<class Block> block = "an indented block";

// Expressions.

constexpr OperatorTable operators = {
    {"or"_t, Kind::Or, 1},
    {"and"_t, Kind::And, 2},
    {"not"_t, Kind::Not, 3, Fixity::Prefix},
    {"equals"_t, Kind::Equal, 4},
    {"below"_t, Kind::Less, 5},
    {"above"_t, Kind::Greater, 5},
    {"plus"_t, Kind::Add, 6},
    {"minus"_t, Kind::Subtract, 6},
    {"times"_t, Kind::Multiply, 7},
    {"over"_t, Kind::Divide, 7},
    {"modulus"_t, Kind::Remainder, 7},
    {"plus"_t, Kind::Identity, 8, Fixity::Prefix},
    {"minus"_t, Kind::Negate, 8, Fixity::Prefix},
};

constexpr auto group = node(Kind::Group, enclosed("("_t, expression, ")"_t));
constexpr auto cell = node(Kind::Index, last_first("cell"_t > expression > "at"_t > primary));
constexpr auto call =
    node(Kind::Call,
         last_first(("use"_t > separated(expression, ","_t) > "for"_t > name) | ("do"_t > name)));
constexpr auto primary_def = name | integer | group | real | cell | call |
                             (string >> -extend(Kind::Pieces, +string)) |
                             leaf(Kind::Null, "null"_t) | leaf(Kind::Read, "input"_t);

constexpr auto suffix = extend(Kind::Address, "?"_t) | extend(Kind::Allocate, "objects"_t);
constexpr auto expression_def = climb(operators, primary >> *suffix);

// Declarations.

/// `small small fake` has as many levels as `small`s.
constexpr auto number_type(NodeKind kind, Terminal word) {
    constexpr auto fake = extend(Kind::PointerType, "fake"_t);
    return leaf(kind, word) >> ((+extend(Kind::PointerType, word) > fake) | -fake);
}

constexpr x3::rule<class StringType> string_type = "'news'";
constexpr auto string_type_def =
    leaf(Kind::StringType, "news"_t) | node(Kind::PointerType, "fake"_t > string_type);
constexpr auto type_def =
    number_type(Kind::IntegerType, "small"_t) | number_type(Kind::RealType, "huge"_t) | string_type;

constexpr auto type_start = "small"_t | "huge"_t | "news"_t | "fake"_t | "procedure"_t;
constexpr auto declaration_start = "public"_t | "define"_t | (-"use"_t >> type_start);
constexpr auto qualifier = maybe(leaf(Kind::Public, "public"_t) | leaf(Kind::Imported, "use"_t));
constexpr auto result = (type >> "function"_t) | leaf(Kind::VoidType, "procedure"_t);

constexpr auto parameters(Terminal introducer) {
    return node(Kind::List, -(introducer > separated(node(Kind::Parameter, type > name), ","_t)));
}

/// No indentation can show a body that is empty.
constexpr auto body = block | node(Kind::Block, &(declaration_start | end_of_file));
constexpr auto definition =
    node(Kind::Function,
         "define"_t > qualifier > ((type > "function"_t) | leaf(Kind::VoidType, "procedure"_t)) >
             name > parameters("on"_t) > "as"_t > newline > called("an indented block", body));
constexpr auto prototype =
    node(Kind::Function, (qualifier >> result) > name > parameters("uses"_t) > none > newline);
constexpr auto variable =
    node(Kind::Variable, qualifier > type > name >
                             maybe(enclosed("("_t, x3::eps > "initially"_t > expression, ")"_t)) >
                             newline);
constexpr auto declaration_def = &declaration_start >> (definition | prototype | variable);

// Instructions.

constexpr auto body_below = newline > block;
constexpr auto arm = expression > "then"_t > body_below;
constexpr auto conditional =
    node(Kind::If, "if"_t > arm > *("elsif"_t > arm) > -("else"_t > body_below));
constexpr auto sweep =
    node(Kind::Sweep, "sweeping"_t > expression > "from"_t > expression > "to"_t > expression >
                          maybe("by"_t > expression) > "do"_t > body_below);
constexpr auto one_line =
    node(Kind::Assign, last_first("assign"_t > expression > "to"_t > expression)) |
    node(Kind::Print, "tweet"_t > expression) |
    node(Kind::Print, "post"_t > expression > node(Kind::LineEnd, x3::eps)) |
    node(Kind::Break, "stop"_t > maybe(integer)) |
    node(Kind::Continue, "again"_t > maybe(integer)) |
    node(Kind::Return, "return"_t > maybe(expression)) | node(Kind::Evaluate, expression);
constexpr auto statement_def = (one_line > newline) | conditional | sweep | block;

constexpr auto block_def =
    node(Kind::Block, enclosed(indent,
                               declarations_then(declaration, statement, block,
                                                 "a block's declarations come before its "
                                                 "instructions"),
                               dedent));

BOOST_SPIRIT_DEFINE(primary, expression, string_type, type, declaration, statement, block)

} // namespace

void parse(Parser& parser) {
    parse_file(parser, *recover(declaration, block),
               {.terminators = {newline},
                .blocks = {{indent, dedent}},
                .continuers = {"elsif"_t, "else"_t}});
}

} // namespace polyc::gr8
