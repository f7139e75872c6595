// Conditions and arithmetic are parsed as one kind of expression and told apart here. A grammar
// that kept them apart could not tell which of them a parenthesis opens without backtracking.
#include "frontends/cedilha/syntax.hpp"

#include "frontends/common/adviser.hpp"
#include "frontends/common/checks.hpp"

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
            diagnostics.error(child.range(), Code::Syntax,
                              "expected a comparison; a number is not a condition, so compare it "
                              "with '!= 0'");
            if (operand.is(Kind::Name) && habit_of_word(operand.text(), Role::Value) != nullptr) {
                diagnostics.hint("a condition that always holds is '0 == 0'");
                diagnostics.cover(child.range());
            }
        } else if (is_comparison(parent.kind()) && is_comparison(child.kind())) {
            diagnostics.error(parent.position(), Code::Syntax,
                              "comparisons do not chain; write a < b e b < c");
            diagnostics.underline(parent.range());
        } else {
            diagnostics.error(operand.position(), Code::Syntax,
                              "'{}' makes a condition, which is not a value; only 'se' and 'uai' "
                              "take one",
                              operand.text());
            diagnostics.underline(operand.range());
        }
    }
}

/// Whether a call is another language's way to print or read, which is then reported.
bool report_foreign_call(Node call, Adviser& adviser, Diagnostics& diagnostics) {
    const Node callee = CallParts{call}.callee;
    const std::optional<Advice> advice = adviser.is_unknown_word(callee.token())
                                             ? adviser.on_undeclared(&callee.token())
                                             : std::nullopt;
    const std::string_view keyword = advice ? "" : adviser.keyword_for(&callee.token());
    if (!advice && (keyword.empty() || !adviser.is_unknown_word(callee.token())))
        return false;
    diagnostics.error(callee.range(), Code::UndeclaredFunction, "the function {} is not declared{}",
                      quote(callee.text()),
                      advice ? "" : fmt::format("; did you mean '{}'?", keyword));
    if (advice)
        adviser.attach(*advice, diagnostics);
    else
        diagnostics.fix(callee.range(), std::string(keyword));
    diagnostics.cover(call.range());
    return true;
}

void check_strings(const Tree& tree, Diagnostics& diagnostics) {
    std::optional<Adviser> adviser;
    for (const NodeRecord& record : tree.records) {
        const Node parent(tree, record);
        for (const Node child : parent) {
            if (!child.is(Kind::String) || parent.is(Kind::Print))
                continue;
            if (!adviser)
                adviser.emplace(*tree.stages, tree.tokens);
            if (parent.is(Kind::Call) && report_foreign_call(parent, *adviser, diagnostics))
                break;
            diagnostics.error(child.range(), Code::Syntax,
                              "a string is not a value; it can only stand alone in 'escreve'");
            if (child.string().size() == 1)
                diagnostics.hint("a character stands between single quotes: '{}'", child.string());
            break;
        }
    }
}

void check_main(const FunctionParts& main, Diagnostics& diagnostics) {
    if (main.result.text() != "int" || main.parameters.size() > 0 || !main.body) {
        diagnostics.error(main.name.position(), Code::InvalidMain,
                          "the main function must be written 'int mainha() {{ ... }}'");
    }
}

void check_order(const Tree& tree, Diagnostics& diagnostics) {
    bool has_definition = false;
    bool has_main = false;
    for (const Node function : tree.root()) {
        if (!function.is(Kind::Function))
            continue;
        const FunctionParts parts{function};
        if (has_main) {
            diagnostics.error(function.position(), Code::MisplacedDeclaration,
                              "nothing may follow 'mainha', which is the last function");
        } else if (parts.name.is(Kind::Main)) {
            check_main(parts, diagnostics);
            has_main = bool(parts.body);
        } else if (has_definition && !parts.body) {
            diagnostics.error(function.position(), Code::MisplacedDeclaration,
                              "prototypes come before the first function with a body");
        }
        has_definition = has_definition || parts.body;
    }
    for (const Node function : tree.root()) {
        if (!has_main && function.is(Kind::Function) && FunctionParts{function}.name.is(Kind::Name))
            has_main = report_misnamed_main(FunctionParts{function}.name, phrasebook, diagnostics);
    }
    if (!has_main && !tree.has_gaps) {
        diagnostics.error(tree.tokens.list.back().position, Code::MissingMain,
                          "expected the main function, 'int mainha()', to end the program");
    }
}

} // namespace

void check_syntax(const Tree& tree, Diagnostics& diagnostics) {
    check_order(tree, diagnostics);
    check_strings(tree, diagnostics);
    for (const NodeRecord& record : tree.records)
        check_operands({tree, record}, diagnostics);
}

} // namespace polyc::cedilha
