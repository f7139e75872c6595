// The words of LPIS, the shape of its syntax tree, and its stages. A `Program` is a `List` of
// variables, the subprograms and the main `Block`.
#pragma once

#include "frontends/common/frontend.hpp"
#include "frontends/common/parts.hpp"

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

struct VariableParts : Parts {
    Node name = next();
    Node rows = next();    ///< Absent in a plain variable.
    Node columns = next(); ///< Present only in a matrix.
};

/// Its token says whether it is a FUNCTION or a PROCEDURE.
struct SubprogramParts : Parts {
    Node name = next();
    Node variables = next();
    Node body = next();
};

struct DoWhileParts : Parts {
    Node body = next();
    Node condition = next();
};

extern const Phrasebook phrasebook;

void scan(Lexer& lexer);
void parse(Parser& parser);
/// The rules of the grammar that are explained best with the whole tree in hand.
void check_syntax(const Tree& tree, Diagnostics& diagnostics);
checked::Tree check(const Tree& tree, const TranslationOptions& options, Diagnostics& diagnostics);

} // namespace polyc::lpis
