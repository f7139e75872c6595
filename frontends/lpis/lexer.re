// The tokens of LPIS.
#include "frontends/common/lexer.hpp"
#include "frontends/lpis/syntax.hpp"

#include <cctype>

namespace polyc::lpis {
namespace {

/// A string ends its instruction. So a quote on a later line closes it only if a semicolon or a
/// line end follows. Otherwise it is reported as unclosed, and the next is not read inside out.
void scan_string(Lexer& lexer) {
    const std::string_view source = lexer.tokens().file.text();
    const std::size_t close = source.find('"', lexer.cursor - source.data());
    const std::size_t next = source.find_first_not_of(" \t", std::min(close, source.size()) + 1);
    lexer.string({.escape = '\\',
                  .letters = "n",
                  .meanings = "\n",
                  .keeps_unknown = true,
                  .spans_lines = next != std::string_view::npos &&
                                 (source[next] == ';' || source[next] == '\n')});
}

/// The manual does not reserve the words of our subprograms. So each is a keyword only where no
/// name could stand, and a name everywhere else.
bool is_used_as_name(const Lexer& lexer) {
    const Tokens& tokens = lexer.tokens();
    const std::string_view before = tokens.list.empty() ? "" : tokens.text(tokens.list.back());
    const auto after_space = [](std::string_view text) {
        return text.substr(std::min(text.find_first_not_of(" \t\n\r\f\v"), text.size()));
    };
    const std::string_view source = tokens.file.text();
    const std::string_view after = after_space(source.substr(lexer.cursor - source.data()));
    const bool starts_part = before.empty() || before == ";" || before == "END";
    if (lexer.text() != "RETURN")
        return !starts_part || after.empty() || std::isalpha(static_cast<unsigned char>(after[0])) == 0;

    const bool starts_instruction =
        before == ";" || before == "{" || before == "}" || before == "BEGIN" || before == "BEGINNING";
    const bool is_called = after.starts_with('(') && after_space(after.substr(1)).starts_with(')');
    return !starts_instruction || after.starts_with('=') || after.starts_with('[') || is_called;
}

void scan_subprogram_word(Lexer& lexer) {
    if (is_used_as_name(lexer))
        lexer.emit(TokenKind::Name, std::ranges::find(vocabulary, lexer.text()) - vocabulary.begin());
    else
        lexer.word();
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
            "RETURN" | "FUNCTION" | "PROCEDURE" { scan_subprogram_word(lexer); continue; }
            [A-Za-z]+ | symbol     { lexer.word(); continue; }
            [A-Za-z] [A-Za-z0-9_]* { scan_extended_name(lexer); continue; }
            [0-9]+                 { lexer.integer_or_least(kind_of(vocabulary, "-")); continue; }
            ["]                    { scan_string(lexer); continue; }
            "//" | "/" "*" | "(* " { lexer.foreign_comment(); continue; }
            *                      { if (lexer.at_end()) return; lexer.stray(); continue; }
        */
    }
}

} // namespace polyc::lpis
