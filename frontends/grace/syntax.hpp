// The words of Grace and the shape of its tree.
//
//     Declaration  Variables or Parameters, then their Type
//     Variable     name, a Size or None, an initial value or a List of them or None
//     Parameter    name, an empty Size or None
//     Type         a string's capacity, if it is given
//     Function     name, a List of Declarations, a Type or None, Block
//     For          first assignment, condition, step, body
//     Assign       target, value; so has Update, whose token is `+=` or the like
//     Index        name, index
//     Call         name, arguments
#pragma once

#include "frontends/common/frontend.hpp"

namespace polyc::grace {

using namespace frontend;

// clang-format off
inline constexpr auto vocabulary = std::to_array<std::string_view>({
    "bool", "def", "else", "false", "for", "if", "int", "read", "return", "skip", "stop", "string",
    "true", "var", "while", "write",
    "+", "-", "*", "/", "%", "<", "<=", ">", ">=", "==", "!=", "&&", "||", "!", "?", ":",
    "=", "+=", "-=", "*=", "/=", "%=", "(", ")", "[", "]", "{", "}", ",", ";",
});
// clang-format on

struct Kind : frontend::Kind {
    enum : NodeKind { Declaration = FirstOwn, Size, Update, Boolean };
};
inline constexpr auto own_kinds =
    std::to_array<std::string_view>({"declaration", "size", "update", "boolean"});

void scan(Lexer& lexer);
void parse(Parser& parser);

} // namespace polyc::grace
