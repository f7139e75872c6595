// What the actions of a re2c lexer call. The rules say where a token ends; this makes the token,
// decodes literals and reports what is wrong with them. Every lexer has this shape:
//
//     for (;;) {
//         lexer.begin_token();
//         /*!re2c
//             re2c:yyfill:enable = 0;
//             re2c:define:YYCTYPE = "unsigned char";
//             re2c:define:YYCURSOR = lexer.cursor;
//             re2c:define:YYMARKER = lexer.marker;
//
//             [a-z]+ | [()] { lexer.word(); continue; }
//             *             { if (lexer.at_end()) return; lexer.stray(); continue; }
//         */
//     }
//
// The text ends in a NUL, which only the last rule may match.
#pragma once

#include "frontends/common/token.hpp"
#include "support/diagnostics.hpp"

#include <algorithm>
#include <array>

namespace polyc::frontend {

/// How a language writes special characters in its strings.
struct StringSyntax {
    char escape = '\0';             ///< What starts an escape sequence; NUL if nothing does.
    std::string_view letters = {};  ///< Each of these after `escape` stands for
    std::string_view meanings = {}; ///< the character at the same place here.
    int base = 0;                   ///< Of escapes with up to three digits; 0 if there are none.
    bool has_hexadecimal = false;   ///< `x` and digits, as in C.
    bool keeps_unknown = false;     ///< Any other escape is plain text rather than an error.
    std::string_view continuation = {}; ///< Is left out, and may hold a line end.
    bool spans_lines = false;
    bool has_universal_names = false; ///< `u` or `U` and a character's number, as in C.
};

class Lexer {
public:
    Lexer(Tokens& tokens, bool strict, Diagnostics& diagnostics);

    const char* cursor;
    const char* marker = nullptr;

    void begin_token() { start_ = cursor; }
    /// Whether the token is the NUL that follows the text.
    bool at_end() const { return start_ >= end_; }
    /// The token so far.
    std::string_view text() const { return {start_, cursor}; }
    Position position() const { return position_of(start_); }
    const Tokens& tokens() const { return tokens_; }
    bool is_strict() const { return strict_; }
    Diagnostics& diagnostics() const { return diagnostics_; }

    // Each of these makes a token of text().
    [[gnu::always_inline]] void emit(TokenKind kind, std::size_t value = 0) {
        const auto length = std::min<std::size_t>(cursor - start_, Token::max_length);
        append_blank(tokens_.list) = {position(), static_cast<std::uint32_t>(value), kind,
                                      static_cast<std::uint32_t>(length) & Token::max_length};
    }
    /// A word of the vocabulary, or else a name.
    [[gnu::always_inline]] void word() {
        const TokenKind single = single_words_[static_cast<unsigned char>(*start_)];
        if (cursor == start_ + 1 && single != TokenKind::End)
            emit(single);
        else
            long_word();
    }
    void integer(int base = 10, std::int64_t greatest = INT32_MAX);
    /// In base 10 and 32 bits. After the token `minus` it may be 2147483648.
    void integer_or_least(TokenKind minus);
    void real();
    void character(std::int64_t value) { number(TokenKind::Character, value); }
    /// Call after the opening quote. The string ends at its first NUL.
    void string(const StringSyntax& syntax);
    /// Reports the token.
    void invalid(Code code, std::string_view message);
    /// Call on the first byte of a character that starts no token. Reports it by name. If the
    /// language has a phrasebook, a symbol is reported later, when it is known what it stands for.
    void stray();
    /// For a language with a phrasebook. If another language's comment starts with the token,
    /// reports it, skips it and returns true.
    bool foreign_comment();
    /// If the token starts a string between single quotes, reports it and returns true.
    bool single_quotes(Code code);

    /// Keeps text() as a comment, for the tools that show comments.
    void comment() { tokens_.comments.push_back({position(), position_of(cursor)}); }
    /// Call after the opening mark of a comment that may span lines.
    void block_comment(std::string_view close, bool nests);

    /// Makes the token an empty one at the end of the last line, for what the end of a file makes.
    void rewind_to_last_line();

private:
    /// An entry of the set of names. For most names its hash and length decide, without the text.
    struct Bucket {
        std::uint64_t hash = 0;
        std::uint32_t length = 0;
        NameId name = {};
    };

    Position position_of(const char* at) const {
        return {end_position_.offset - static_cast<std::uint32_t>(end_ - std::min(at, end_))};
    }
    std::string_view rest() const { return {cursor, end_}; }
    NameId intern(std::string_view name);
    Bucket& bucket(std::string_view name);
    NameId add_name(std::string_view name, Bucket& free);
    void long_word();
    void number(TokenKind kind, std::int64_t value);
    void unusual_integer(int base, std::int64_t greatest);
    void escape(const StringSyntax& syntax, std::string& bytes);
    void universal_name(std::string& bytes);
    void skip_typographic_string();
    void misspelt_name();
    void report_foreign_comment(std::string_view mark, bool ends_with_line);

    Tokens& tokens_;
    Diagnostics& diagnostics_;
    bool strict_;
    const char* start_;
    const char* end_;
    Position end_position_;
    std::size_t foreign_comment_line_ = 0;         ///< Where the last such comment ended.
    std::vector<Bucket> buckets_;                  ///< A hash set with open addressing.
    std::array<TokenKind, 256> single_words_ = {}; ///< The words of one byte, which skip the set.
};

} // namespace polyc::frontend
