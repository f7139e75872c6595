// The words of Ç and the shape of its tree.
//
//     Function   Type, name, a List of Parameters, Block; a prototype has no Block
//     Parameter  Type, name, an empty Size if it is an array
//     Variable   Type, name, perhaps a Size or an initial value
//     Assign     target, value
//     Index      name, index
//     Call       name, arguments
#pragma once

#include "frontends/common/frontend.hpp"

namespace polyc::cedilha {

using namespace frontend;

// clang-format off
inline constexpr auto vocabulary = std::to_array<std::string_view>({
    "e", "escreve", "int", "le", "letra", "mainha", "nada", "nao", "ou", "real", "se", "senao",
    "tome", "uai", "vaza",
    "+", "-", "*", "/", "%", "<", "<=", ">", ">=", "==", "!=", "=",
    "(", ")", "[", "]", "{", "}", ",", ";",
});
// clang-format on

struct Kind : frontend::Kind {
    enum : NodeKind { Main = FirstOwn, Size };
};
inline constexpr auto own_kinds = std::to_array<std::string_view>({"main", "size"});

/// Of a variable, a parameter or a function's result. Ç's types are the IR's own.
ir::Type declared_type(Node declaration);

inline bool is_array(Node declaration) {
    return declaration.back().is(Kind::Size);
}

inline bool is_prototype(Node function) {
    return !function[3];
}

/// The value of an `Integer` node, or nothing if it has more than 64 bits. The grammar allows
/// 128 digits, so the lexer cannot refuse them.
std::optional<std::uint64_t> magnitude(Node integer);

void scan(Lexer& lexer);
void parse(Parser& parser);
/// The rules of the grammar that are explained best with the whole tree in hand.
void check_syntax(const Tree& tree, Diagnostics& diagnostics);

} // namespace polyc::cedilha
