// The tokens of LPIS.
#include "frontends/common/lexer.hpp"
#include "frontends/lpis/syntax.hpp"

namespace polyc::lpis {
namespace {

/// A string is always followed by a semicolon. So a quote on a later line closes it only if one
/// follows; otherwise it is reported as unclosed, and the next string is not read inside out.
void scan_string(Lexer& lexer) {
    const std::string_view source = lexer.tokens().file.text();
    const std::size_t close = source.find('"', lexer.cursor - source.data());
    const std::size_t next = source.find_first_not_of(" \t\n", std::min(close, source.size()) + 1);
    lexer.string({.escape = '\\',
                  .letters = "n",
                  .meanings = "\n",
                  .keeps_unknown = true,
                  .spans_lines = next != std::string_view::npos && source[next] == ';'});
}

void scan_extended_name(Lexer& lexer) {
    const std::size_t known = lexer.tokens().names.size();
    lexer.word();
    if (lexer.is_strict() && lexer.tokens().names.size() > known) {
        lexer.diagnostics().error(lexer.position(), Code::Extension,
                                  "a name with digits or '_' is an extension; use letters only");
    }
}

} // namespace

void scan(Lexer& lexer) {
    for (;;) {
        lexer.begin_token();
        /*!re2c
            re2c:yyfill:enable = 0;
            re2c:define:YYCTYPE = "unsigned char";
            re2c:define:YYCURSOR = lexer.cursor;
            re2c:define:YYMARKER = lexer.marker;

            symbol = [-+/*%<>=()[\]{},;] | [<>=!] "=";

            [ \t\n\r\f\v]+         { continue; }
            [A-Za-z]+ | symbol     { lexer.word(); continue; }
            [A-Za-z] [A-Za-z0-9_]* { scan_extended_name(lexer); continue; }
            [0-9]+                 { lexer.integer_or_least(kind_of(vocabulary, "-")); continue; }
            ["]                    { scan_string(lexer); continue; }
            ("//" | "/" "*") [^\n\x00]* {
                lexer.diagnostics().error(lexer.position(), Code::Syntax, "LPIS has no comments");
                continue;
            }
            *                      { if (lexer.at_end()) return; lexer.stray(); continue; }
        */
    }
}

} // namespace polyc::lpis
