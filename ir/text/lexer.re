// Splits IR text into tokens. Line ends count, and `#` or `;` starts a comment.
#include "ir/text/lexer.hpp"

namespace polyc::ir::syntax {

Token scan(std::string_view rest) {
    const auto* cursor = reinterpret_cast<const unsigned char*>(rest.data());
    const unsigned char* const limit = cursor + rest.size();
    const unsigned char* marker = nullptr;
    for (;;) {
        const unsigned char* const start = cursor;
        const auto token = [&](TokenKind kind) {
            return Token{kind, {reinterpret_cast<const char*>(start), std::size_t(cursor - start)}};
        };
        /*!re2c
        re2c:define:YYCTYPE = "unsigned char";
        re2c:define:YYCURSOR = cursor;
        re2c:define:YYLIMIT = limit;
        re2c:define:YYMARKER = marker;
        re2c:yyfill:enable = 0;
        re2c:eof = 0;

        digits = [0-9]+;
        name = [A-Za-z0-9_] [A-Za-z0-9_.]*;
        plain = [^"\\\n];
        string = ["] (plain | [\\] ([nt"\\] | "x" [0-9A-Fa-f]{2}))* ["];
        opened = ["] (plain | [\\] [^\n])*;
        real = digits ("." digits)? ([eE] [+-]? digits)? | "inf" | "nan" ("." digits)?;

        $                                  { return token(TokenKind::End); }
        [ \t\r]+ | [#;] [^\n]*             { continue; }
        "\n"                               { return token(TokenKind::LineEnd); }
        "-"? digits                        { return token(TokenKind::Integer); }
        "-"? real                          { return token(TokenKind::Real); }
        [A-Za-z_] [A-Za-z0-9_.]*           { return token(TokenKind::Word); }
        "%" (name | string ("." name)?)    { return token(TokenKind::Value); }
        "@" (name | string)                { return token(TokenKind::Symbol); }
        string                             { return token(TokenKind::String); }
        [%@]? opened ["]                   { return token(TokenKind::BadEscape); }
        [%@]? opened                       { return token(TokenKind::UnclosedString); }
        [=,:(){}[\]]                       { return token(TokenKind::Punctuation); }
        [\xC0-\xFF] [\x80-\xBF]* | [^]     { return token(TokenKind::Stray); }
        */
    }
}

} // namespace polyc::ir::syntax
