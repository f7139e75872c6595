// The words of Grace, the shape of its syntax tree, and its stages.
#pragma once

#include "frontends/common/frontend.hpp"
#include "frontends/common/parts.hpp"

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

/// Variables or parameters that share a type. A `Type` has a string's capacity as its child.
struct DeclarationParts : Parts {
    Node type = last();
    Nodes declarators = rest();
};

/// For a `Variable` or a `Parameter`.
struct DeclaratorParts : Parts {
    Node name = next();
    Node size = next();  ///< Present in an array. It is empty in a parameter.
    Node value = next(); ///< In an array, a `List`.
};

struct SubprogramParts : Parts {
    Node name = next();
    Node parameters = next(); ///< A `List` of `Declaration`s.
    Node result = next();     ///< Absent in a procedure.
    Node body = next();
};

struct ForParts : Parts {
    Node start = next();
    Node condition = next();
    Node step = next();
    Node body = next();
};

extern const Phrasebook phrasebook;

void scan(Lexer& lexer);
void parse(Parser& parser);
checked::Tree check(const Tree& tree, const TranslationOptions& options, Diagnostics& diagnostics);

} // namespace polyc::grace
