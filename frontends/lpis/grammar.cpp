// The grammar of LPIS.
#include "frontends/common/operators.hpp"
#include "frontends/lpis/syntax.hpp"

namespace polyc::lpis {
namespace {

consteval Terminal operator""_t(const char* word, std::size_t length) {
    return {vocabulary, {word, length}};
}

constexpr x3::rule<class Expression> expression = "an expression";
constexpr x3::rule<class Grouped> grouped = "an expression";
constexpr x3::rule<class Factor> factor = "an expression";
constexpr x3::rule<class Indices> indices = "'['";
constexpr x3::rule<class Instruction> instruction = "an instruction";
constexpr x3::rule<class Instructions> instructions = "an instruction";
constexpr x3::rule<class Block> block = "'{'";
constexpr x3::rule<class Body> body = "'BEGINNING'";
constexpr x3::rule<class Variables> variables = "'VAR'";
constexpr x3::rule<class Part> part = "'VAR', a subprogram or 'BEGINNING'";

// Expressions. AND binds like a product and OR like a sum, so that neither is looser than a
// comparison; the operands of NOT and of a leading minus each lack one group of operators.

constexpr std::array comparisons = {
    Operator{"<"_t, Kind::Less, 1},    Operator{"<="_t, Kind::LessEqual, 1},
    Operator{">"_t, Kind::Greater, 1}, Operator{">="_t, Kind::GreaterEqual, 1},
    Operator{"=="_t, Kind::Equal, 1},  Operator{"!="_t, Kind::NotEqual, 1},
};
constexpr std::array arithmetic = {
    Operator{"+"_t, Kind::Add, 2},       Operator{"-"_t, Kind::Subtract, 2},
    Operator{"*"_t, Kind::Multiply, 3},  Operator{"/"_t, Kind::Divide, 3},
    Operator{"%"_t, Kind::Remainder, 3},
};
constexpr std::array logic = {Operator{"OR"_t, Kind::Or, 2}, Operator{"AND"_t, Kind::And, 3}};

template <class... Groups>
constexpr OperatorTable table_of(const Groups&... groups) {
    return std::apply([](auto... rows) { return OperatorTable{rows...}; },
                      std::tuple_cat(groups...));
}

constexpr OperatorTable all_operators = table_of(comparisons, arithmetic, logic);
constexpr OperatorTable under_not = table_of(comparisons, arithmetic);
constexpr OperatorTable under_minus = table_of(arithmetic);

constexpr Terminal parenthesis = "("_t;
constexpr auto after_parenthesis = Directive(
    x3::eps, [](Input input, const auto&) { return input.at[-1].kind == parenthesis.kind; });
const auto negated_sum = after_parenthesis >>
                         node(Kind::Negate, ("-"_t >> !"("_t) > climb(under_minus, factor));
const auto grouped_def = climb(all_operators, negated_sum | factor);

constexpr auto index = enclosed("["_t, expression, "]"_t);
constexpr auto indices_def = extend(Kind::Index, index >> -index);
constexpr auto arguments = extend(Kind::Call, "("_t > ")"_t);

constexpr auto expression_def = climb(all_operators, factor);
const auto factor_def = integer | (name >> -(indices | arguments)) |
                        node(Kind::Group, enclosed("("_t, grouped, ")"_t)) |
                        node(Kind::Not, "NOT"_t > climb(under_not, factor)) |
                        node(Kind::Negate, ("-"_t >> &"("_t) > factor) |
                        extension("a plain minus sign is an extension; write (-x) or -(x)",
                                  node(Kind::Negate, "-"_t > factor));

// Instructions.

constexpr auto condition = enclosed("("_t, expression, ")"_t);

const auto instruction_def =
    (name > (arguments | (-indices > extend(Kind::Assign, "="_t > expression))) > ";"_t) |
    node(Kind::If, "IF"_t > condition > block > -("ELSE"_t > block)) |
    node(Kind::While, "WHILE"_t > condition > block) |
    node(Kind::DoWhile, "DO"_t > block > "WHILE"_t > condition > ";"_t) |
    node(Kind::Print, "WRITE"_t > (string | expression) > ";"_t) |
    node(Kind::Read, "READ"_t > name > -indices > ";"_t) |
    node(Kind::Return, "RETURN"_t > -expression > ";"_t) |
    refuse(Code::MisplacedDeclaration, "variables are declared before 'BEGINNING'", variables);

const auto instructions_def =
    +recover(instruction, block) |
    refuse(Code::Syntax, "expected an instruction; there must be at least one", x3::eps);

constexpr auto block_def = node(Kind::Block, enclosed("{"_t, instructions, "}"_t));
constexpr auto body_def =
    node(Kind::Block, enclosed("BEGINNING"_t | "BEGIN"_t, instructions, "END"_t));

// Declarations. `check_syntax` sees to the order of a program's parts.

constexpr auto size = enclosed("["_t, integer, "]"_t);
const auto variables_def = node(
    Kind::List, "VAR"_t > separated(node(Kind::Variable, name >> -size >> -size), ","_t) > ";"_t);

const auto subprogram =
    node(Kind::Function, extension("subprograms are an extension", "FUNCTION"_t | "PROCEDURE"_t) >
                             name > maybe(variables) > body);
const auto part_def = variables | subprogram | body;

BOOST_SPIRIT_DEFINE(expression, grouped, factor, indices, instruction, instructions, block, body,
                    variables, part)

} // namespace

void parse(Parser& parser) {
    parse_file(parser, *recover(part, body | block),
               {.terminators = {";"_t},
                .blocks = {{"{"_t, "}"_t}, {"BEGINNING"_t, "END"_t}, {"BEGIN"_t, "END"_t}},
                .continuers = {"ELSE"_t}});
}

} // namespace polyc::lpis
