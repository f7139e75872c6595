// The words of Ç, the shape of its syntax tree, and its stages.
#pragma once

#include "frontends/common/frontend.hpp"
#include "frontends/common/parts.hpp"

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

/// For a `Variable` or a `Parameter`.
struct VariableParts : Parts {
    Node type = next();
    Node name = next();
    Node suffix = next(); ///< An initial value, or a `Size`, which is empty in a parameter.

    bool is_array() const { return suffix.is(Kind::Size); }
};

struct FunctionParts : Parts {
    Node result = next();
    Node name = next(); ///< A `Name`, or `Main`.
    Node parameters = next();
    Node body = next(); ///< Absent in a prototype.
};

extern const Phrasebook phrasebook;

void scan(Lexer& lexer);
void parse(Parser& parser);
/// The rules of the grammar that are explained best with the whole tree in hand.
void check_syntax(const Tree& tree, Diagnostics& diagnostics);
checked::Tree check(const Tree& tree, const TranslationOptions& options, Diagnostics& diagnostics);

} // namespace polyc::cedilha
