// Pico's tokens.
#include "frontends/common/lexer.hpp"
#include "pico.hpp"

namespace pico {

constexpr StringSyntax strings = {.escape = '\\', .letters = "n\"\\", .meanings = "\n\"\\"};

void scan(Lexer& lexer) {
    for (;;) {
        lexer.begin_token();
        /*!re2c
            re2c:yyfill:enable = 0;
            re2c:define:YYCTYPE = "unsigned char";
            re2c:define:YYCURSOR = lexer.cursor;
            re2c:define:YYMARKER = lexer.marker;

            name   = [a-zA-Z] [a-zA-Z0-9_]*;
            symbol = [(){},;=+*/%<>-] | [=!<>] "=";

            [ \t\n]+       { continue; }
            "#" [^\n\x00]* { lexer.comment(); continue; }
            name | symbol { lexer.word(); continue; }
            [0-9]+        { lexer.integer(); continue; }
            ["]           { lexer.string(strings); continue; }
            *             { if (lexer.at_end()) return; lexer.stray(); continue; }
        */
    }
}

} // namespace pico
