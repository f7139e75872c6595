#include "frontends/lpis/syntax.hpp"

namespace polyc::lpis {
namespace {

void check_order(const Tree& tree, Diagnostics& diagnostics) {
    const Node program = tree.root();
    const Node globals = Parts(program).next();
    if (!globals.is(Kind::List)) {
        diagnostics.error(program.position(), Code::Syntax,
                          "a program starts with 'VAR' and at least one variable");
    }
    bool has_body = false;
    for (const Node part : program) {
        if (has_body) {
            return diagnostics.error(part.position(), Code::Syntax,
                                     "nothing may follow the 'END' of the main body");
        }
        if (part.is(Kind::List) && part.id() != globals.id()) {
            diagnostics.error(part.position(), Code::MisplacedDeclaration,
                              "global variables are all declared in one 'VAR', at the start");
        }
        has_body = part.is(Kind::Block);
    }
    if (!has_body) {
        diagnostics.error(tree.tokens.list.back().position, Code::Syntax,
                          "expected the main body, from 'BEGINNING' to 'END'");
    }
}

void check_expression(Node node, Diagnostics& diagnostics) {
    const Node left = BinaryParts{node}.left;
    if (is_comparison(node.kind()) && is_comparison(left.kind())) {
        diagnostics.error(node.position(), Code::Syntax,
                          "comparisons do not chain, and AND and OR bind tighter than they do; "
                          "write (a < b) AND (b < c)");
        diagnostics.underline(node.range());
    } else if (node.is(Kind::Negate) && (left.is(Kind::Add) || left.is(Kind::Subtract))) {
        diagnostics.warning(node.position(), Code::Syntax,
                            "a minus sign after '(' negates the whole sum; write -(a + b), or "
                            "((-a) + b) to negate the first term");
    }
}

} // namespace

void check_syntax(const Tree& tree, Diagnostics& diagnostics) {
    if (!tree.has_gaps)
        check_order(tree, diagnostics);
    for (const NodeRecord& record : tree.records)
        check_expression({tree, record}, diagnostics);
}

} // namespace polyc::lpis
