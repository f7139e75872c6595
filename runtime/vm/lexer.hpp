// Splits VM text into tokens. It takes the syntax of both real VMs.
#pragma once

#include <cstdint>
#include <string_view>

namespace polyc::vm {

enum class TokenKind : std::uint8_t {
    End,
    Word,
    Integer,
    Real,
    String,
    UnclosedString,
    Colon,
    Comma,
    Invalid
};

struct Token {
    TokenKind kind = TokenKind::End;
    std::string_view text;
};

/// Neither real VM needs a gap after a number, so `2add` is an operand and a mnemonic, although it
/// is one word here. Gives the number that a word starts with, which may be empty.
std::string_view leading_number(std::string_view word, bool may_be_real);

class Lexer {
public:
    /// A NUL must follow the text. With `escapes_quotes`, `\"` does not end a string.
    Lexer(std::string_view text, bool escapes_quotes)
        : cursor_(text.data()), end_(text.data() + text.size()), escapes_quotes_(escapes_quotes) {}

    Token next();

private:
    TokenKind finish_string();

    const char* cursor_;
    const char* end_;
    bool escapes_quotes_;
};

} // namespace polyc::vm
