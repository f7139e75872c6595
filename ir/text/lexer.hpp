// The tokens of the IR's text form.
#pragma once

#include <cstdint>
#include <string_view>

namespace polyc::ir::syntax {

enum class TokenKind : std::uint8_t {
    End,
    LineEnd,
    Word,   ///< A keyword, a type, an opcode or a label.
    Value,  ///< `%name`
    Symbol, ///< `@name`
    Integer,
    Real,
    String,
    Punctuation,
    // Mistakes, which the parser reports when it meets them.
    UnclosedString,
    BadEscape,
    Stray,
};

struct Token {
    TokenKind kind = TokenKind::End;
    std::string_view text; ///< Points into the source, and so tells where the token is.
};

/// The first token of `rest`, which must be followed by a NUL.
Token scan(std::string_view rest);

} // namespace polyc::ir::syntax
