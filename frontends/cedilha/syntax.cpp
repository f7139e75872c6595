// Conditions and arithmetic are parsed as one kind of expression and told apart here. A grammar
// that kept them apart could not tell which of them a parenthesis opens without backtracking.
#include "frontends/cedilha/syntax.hpp"

#include "frontends/common/checks.hpp"

#include <charconv>

namespace polyc::cedilha {
namespace {

bool is_logical(Node node) {
    return node.is(Kind::And) || node.is(Kind::Or) || node.is(Kind::Not);
}

void check_operands(Node parent, Diagnostics& diagnostics) {
    if (parent.is(Kind::Group))
        return;
    const bool tests = parent.is(Kind::If) || parent.is(Kind::While) || is_logical(parent);
    for (const Node child : parent) {
        const Node operand = ungrouped(child);
        const bool is_condition = is_logical(operand) || is_comparison(operand.kind());
        if (operand.is(Kind::Block) || is_condition == tests)
            continue;
        if (tests) {
            diagnostics.error(child.start(), Code::Syntax,
                              "expected a comparison; a number is not a condition, so compare it "
                              "with '!= 0'");
        } else if (is_comparison(parent.kind()) && is_comparison(child.kind())) {
            diagnostics.error(parent.position(), Code::Syntax,
                              "comparisons do not chain; write a < b e b < c");
        } else {
            diagnostics.error(operand.position(), Code::Syntax,
                              "'{}' makes a condition, which is not a value; only 'se' and 'uai' "
                              "take one",
                              operand.text());
        }
    }
}

void check_main(Node main, Diagnostics& diagnostics) {
    if (declared_type(main) != ir::Type::I64 || main[2].size() > 0 || is_prototype(main)) {
        diagnostics.error(main[1].position(), Code::InvalidMain,
                          "the main function must be written 'int mainha() {{ ... }}'");
    }
}

void check_order(const Tree& tree, Diagnostics& diagnostics) {
    bool has_definition = false;
    bool has_main = false;
    for (const Node function : tree.root()) {
        if (!function.is(Kind::Function))
            continue;
        if (has_main) {
            diagnostics.error(function.position(), Code::MisplacedDeclaration,
                              "nothing may follow 'mainha', which is the last function");
        } else if (function[1].is(Kind::Main)) {
            check_main(function, diagnostics);
            has_main = !is_prototype(function);
        } else if (has_definition && is_prototype(function)) {
            diagnostics.error(function.position(), Code::MisplacedDeclaration,
                              "prototypes come before the first function with a body");
        }
        has_definition = has_definition || !is_prototype(function);
    }
    if (!has_main && !tree.has_gaps) {
        diagnostics.error(tree.tokens.list.back().position, Code::MissingMain,
                          "expected the main function, 'int mainha()', to end the program");
    }
}

} // namespace

ir::Type declared_type(Node declaration) {
    const std::string_view word = declaration[0].text();
    return word == "int"     ? ir::Type::I64
           : word == "real"  ? ir::Type::F64
           : word == "letra" ? ir::Type::I8
                             : ir::Type::Void;
}

std::optional<std::uint64_t> magnitude(Node integer) {
    const std::string_view digits = integer.text();
    std::uint64_t value = 0;
    if (std::from_chars(digits.data(), digits.data() + digits.size(), value).ec != std::errc())
        return std::nullopt;
    return value;
}

void check_syntax(const Tree& tree, Diagnostics& diagnostics) {
    check_order(tree, diagnostics);
    for (const NodeRecord& record : tree.records)
        check_operands({tree, record}, diagnostics);
}

} // namespace polyc::cedilha
