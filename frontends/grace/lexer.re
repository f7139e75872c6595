// The tokens of Grace.
#include "frontends/common/lexer.hpp"
#include "frontends/grace/syntax.hpp"

namespace polyc::grace {
namespace {

constexpr StringSyntax strings_of_c{.escape = '\\',
                                    .letters = "abfnrtv\\'\"?",
                                    .meanings = "\a\b\f\n\r\t\v\\'\"?",
                                    .base = 8,
                                    .has_hexadecimal = true,
                                    .continuation = "\\\n",
                                    .has_universal_names = true};

} // namespace

void scan(Lexer& lexer) {
    for (;;) {
        lexer.begin_token();
        /*!re2c
            re2c:yyfill:enable = 0;
            re2c:define:YYCTYPE = "unsigned char";
            re2c:define:YYCURSOR = lexer.cursor;
            re2c:define:YYMARKER = lexer.marker;

            symbol = [-+/*%<>=!] "="? | "&&" | "||" | [?:()[\]{},;];
            name   = [A-Za-z_] [A-Za-z0-9_]*;

            [ \t\n\r\f\v]+  { continue; }
            "//" [^\n\x00]* { lexer.comment(); continue; }
            name | symbol { lexer.word(); continue; }
            [0-9]+        { lexer.integer_or_least(kind_of(vocabulary, "-")); continue; }
            ["]           { lexer.string(strings_of_c); continue; }

            [0-9]+ "." [0-9]+ {
                lexer.invalid(Code::InvalidNumber, "Grace has no real numbers, only integers");
                continue;
            }
            ['] [^'\n\x00]* [']  { lexer.single_quotes(Code::InvalidLiteral); continue; }
            "/" "*" | "(* "      { lexer.foreign_comment(); continue; }
            * { if (lexer.at_end()) return; lexer.stray(); continue; }
        */
    }
}

} // namespace polyc::grace
