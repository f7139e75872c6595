// The words of LPIS and the shape of its tree.
//
//     Program   a List of Variables, the Functions, and the main Block
//     Variable  name, a size for each dimension
//     Function  name, a List of Variables, Block; its token says if it is a PROCEDURE
//     Assign    target, value
//     Index     name, one or two indices
//     Call      name
//     DoWhile   Block, condition
#pragma once

#include "frontends/common/frontend.hpp"

namespace polyc::lpis {

using namespace frontend;

// clang-format off
inline constexpr auto vocabulary = std::to_array<std::string_view>({
    "AND", "BEGIN", "BEGINNING", "DO", "ELSE", "END", "FUNCTION", "IF", "NOT", "OR", "PROCEDURE",
    "READ", "RETURN", "VAR", "WHILE", "WRITE",
    "+", "-", "*", "/", "%", "<", "<=", ">", ">=", "==", "!=", "=",
    "(", ")", "[", "]", "{", "}", ",", ";",
});
// clang-format on

struct Kind : frontend::Kind {
    enum : NodeKind { DoWhile = FirstOwn };
};
inline constexpr auto own_kinds = std::to_array<std::string_view>({"do-while"});

/// For a `Function` node.
inline bool gives_value(Node subprogram) {
    return subprogram.text() == "FUNCTION";
}

void scan(Lexer& lexer);
void parse(Parser& parser);
/// The rules of the grammar that are explained best with the whole tree in hand.
void check_syntax(const Tree& tree, Diagnostics& diagnostics);

} // namespace polyc::lpis
