// Pico's grammar. Each `node` takes as its children the nodes that its parts made.
#include "frontends/common/operators.hpp"
#include "pico.hpp"

namespace pico {
namespace {

consteval Terminal operator""_t(const char* word, std::size_t length) {
    return {vocabulary, {word, length}};
}

constexpr x3::rule<class Expression> expression = "an expression";
constexpr x3::rule<class Statement> statement = "a statement";
constexpr x3::rule<class Block> block = "'{'";

constexpr OperatorTable operators = {
    {"or"_t, Kind::Or, 1},
    {"and"_t, Kind::And, 2},
    {"not"_t, Kind::Not, 3, Fixity::Prefix},
    {"=="_t, Kind::Equal, 4, Fixity::Alone},
    {"!="_t, Kind::NotEqual, 4, Fixity::Alone},
    {"<"_t, Kind::Less, 4, Fixity::Alone},
    {"<="_t, Kind::LessEqual, 4, Fixity::Alone},
    {">"_t, Kind::Greater, 4, Fixity::Alone},
    {">="_t, Kind::GreaterEqual, 4, Fixity::Alone},
    {"+"_t, Kind::Add, 5},
    {"-"_t, Kind::Subtract, 5},
    {"*"_t, Kind::Multiply, 6},
    {"/"_t, Kind::Divide, 6},
    {"%"_t, Kind::Remainder, 6},
    {"-"_t, Kind::Negate, 7, Fixity::Prefix},
};

template <class Item>
constexpr auto in_parentheses(Item item) {
    return enclosed("("_t, -separated(item, ","_t), ")"_t);
}

constexpr auto call = node(Kind::Call, name >> in_parentheses(expression));
constexpr auto operand = call | name | integer | leaf(Kind::Read, "read"_t) |
                         node(Kind::Group, enclosed("("_t, expression, ")"_t));
constexpr auto expression_def = climb(operators, operand);

constexpr auto arm = expression > block;
constexpr auto simple = node(Kind::Variable, "let"_t > name > "="_t > expression) |
                        node(Kind::Discard, call) | node(Kind::Assign, name > "="_t > expression) |
                        node(Kind::Print, "print"_t > separated(string | expression, ","_t)) |
                        node(Kind::Return, "return"_t > expression) | leaf(Kind::Break, "break"_t);
constexpr auto statement_def =
    (simple > ";"_t) | node(Kind::While, "while"_t > arm) |
    node(Kind::If, "if"_t > arm > *(("else"_t >> "if"_t) > arm) > -("else"_t > block));
constexpr auto block_def = node(Kind::Block, enclosed("{"_t, *recover(statement, block), "}"_t));

constexpr auto function =
    node(Kind::Function, "fun"_t > name > node(Kind::List, in_parentheses(name)) > block);

BOOST_SPIRIT_DEFINE(expression, statement, block)

} // namespace

void parse(Parser& parser) {
    parse_file(parser, *recover(function, block),
               {.terminators = {";"_t}, .blocks = {{"{"_t, "}"_t}}, .continuers = {"else"_t}});
}

} // namespace pico
