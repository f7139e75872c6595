// MML's tokens.
#include "frontends/common/lexer.hpp"
#include "frontends/mml/syntax.hpp"

namespace polyc::mml {

constexpr frontend::StringSyntax strings = {
    .escape = '\\', .letters = "tnr\"\\", .meanings = "\t\n\r\"\\", .base = 8};

void scan(frontend::Lexer& lexer) {
    for (;;) {
        lexer.begin_token();
        /*!re2c
            re2c:yyfill:enable = 0;
            re2c:define:YYCTYPE = "unsigned char";
            re2c:define:YYCURSOR = lexer.cursor;
            re2c:define:YYMARKER = lexer.marker;

            digits   = [0-9]+;
            exponent = [eE] [+-]? digits;
            real     = (digits "." [0-9]* | "." digits) exponent? | digits exponent;
            name     = [a-zA-Z] [a-zA-Z0-9]*;
            symbol   = [()[\]{},;!@?+*/%<>~=-] | [<>=!] "=" | "!!" | "->" | "&&" | "||";

            [ \t\n\r]+    { continue; }
            "//" [^\n\x00]* { lexer.comment(); continue; }
            "/*"          { lexer.block_comment("*/", true); continue; }
            "(* " [^\n\x00]* "*)" { lexer.foreign_comment(); continue; }
            name | symbol { lexer.word(); continue; }
            digits        { lexer.integer(lexer.text().starts_with('0') ? 8 : 10); continue; }
            real          { lexer.real(); continue; }
            ["]           { lexer.string(strings); continue; }
            *             { if (lexer.at_end()) return; lexer.stray(); continue; }
        */
    }
}

} // namespace polyc::mml
