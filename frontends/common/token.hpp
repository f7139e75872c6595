// Tokens, and the tables that hold what is too large to fit in one.
#pragma once

#include "support/id.hpp"
#include "support/source.hpp"

#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace polyc::frontend {

enum class TokenKind : std::uint8_t {
    End,
    Invalid, ///< The lexer has reported it, so the parser says no more.
    Name,
    Integer,
    Real,
    Character,
    String,
    Newline, ///< This and the next two are for languages whose layout has meaning.
    Indent,
    Dedent,
    FirstWord, ///< The words of the language's `Vocabulary` follow.
};

/// A language's keywords and punctuation. A word's place in the list gives its token kind.
using Vocabulary = std::span<const std::string_view>;

constexpr TokenKind word_kind(std::size_t place) {
    return static_cast<TokenKind>(static_cast<std::size_t>(TokenKind::FirstWord) + place);
}

/// In a constant expression, a word that is not in the vocabulary fails to compile.
constexpr TokenKind kind_of(Vocabulary vocabulary, std::string_view word) {
    for (std::size_t place = 0; place < vocabulary.size(); ++place) {
        if (vocabulary[place] == word)
            return word_kind(place);
    }
    throw std::logic_error("not a word of this language");
}

/// Equal names have one id.
using NameId = Id<struct SpellingTag>;

struct Token {
    static constexpr std::uint32_t max_length = (1 << 24) - 1;
    /// The `value` of a word that stands in for other text, or for none, to mend a mistake.
    static constexpr std::uint32_t made = UINT32_MAX;
    /// The `value` of an `Invalid` token that is a symbol, and has not been reported yet.
    static constexpr std::uint32_t stray = 1;

    Position position;
    std::uint32_t value; ///< An index into the names, numbers or strings.
    TokenKind kind : 8;
    /// In bytes. It stops at `max_length`, which cuts `Tokens::text` but not a name or a string.
    std::uint32_t length : 24;

    Position end() const { return {position.offset + length}; }
    bool is_stray() const { return kind == TokenKind::Invalid && value == stray; }
    /// Whether it stands for a line end or a change of indentation.
    bool is_layout() const { return kind >= TokenKind::Newline && kind <= TokenKind::Dedent; }
};

struct Phrasebook;

/// What a lexer makes of a file.
struct Tokens {
    const SourceFile& file;
    Vocabulary vocabulary;
    std::vector<Token> list = {}; ///< The last is `End`.
    /// The vocabulary, and then each name where the file first has it.
    IdVector<NameId, std::string_view> names = {};
    std::vector<std::int64_t> numbers = {}; ///< Integers, characters and the bits of reals.
    std::vector<std::string> strings = {};
    std::vector<SourceRange> comments = {};
    char escape_mark = '\0';                ///< What starts an escape in this file's strings.
    std::string_view escape_letters = {};   ///< The letters that may follow it.
    const Phrasebook* phrasebook = nullptr; ///< The language's, if it has one.

    /// As written, or as it should have been.
    std::string_view text(const Token& token) const {
        if (token.value == Token::made && token.kind >= TokenKind::FirstWord)
            return vocabulary[static_cast<std::size_t>(token.kind) -
                              static_cast<std::size_t>(TokenKind::FirstWord)];
        return file.text().substr(file.offset_of(token.position), token.length);
    }
    /// Whether a token of the list is the first on its line.
    bool begins_line(const Token* token) const;
    /// The text of the token that starts at `position`. It is nowhere if none does.
    SourceRange range_at(Position position) const;
    /// The words of the vocabulary that look like names.
    std::vector<std::string_view> keywords() const;
    /// Such as "name", "keyword" or "symbol".
    std::string_view category(const Token& token) const;
    /// For a message: "'x'", "a string", "the end of the file".
    std::string describe(const Token& token) const;
};

/// `text` between quotes, cut short if it is too long for a message.
std::string quote(std::string_view text);

} // namespace polyc::frontend
