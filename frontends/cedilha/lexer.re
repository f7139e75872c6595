// The tokens of Ç.
#include "frontends/cedilha/syntax.hpp"
#include "frontends/common/lexer.hpp"

#include <set>

namespace polyc::cedilha {
namespace {

constexpr std::size_t max_characters = 128;

void check_encoding(Lexer& lexer) {
    const SourceFile& file = lexer.tokens().file;
    const auto refuse = [&](std::string_view what) {
        lexer.diagnostics().error(file.position_at(0), Code::Extension,
                                  "{} is an extension; Ç is plain ASCII, with line feeds", what);
    };
    if (file.encoding() == Encoding::Utf8WithMark)
        refuse("a byte-order mark");
    else if (file.encoding() == Encoding::Utf16)
        refuse("UTF-16");
    if (file.had_carriage_returns())
        refuse("a carriage return");
}

void check_length(Lexer& lexer, std::string_view what, std::size_t length) {
    if (length > max_characters) {
        lexer.diagnostics().error(lexer.position(), Code::TokenTooLong,
                                  "this {} has {} characters, and may have at most {}", what,
                                  length, max_characters);
    }
}

void scan_word(Lexer& lexer) {
    check_length(lexer, "name", lexer.text().size());
    lexer.word();
}

void scan_number(Lexer& lexer, TokenKind kind) {
    check_length(lexer, "number", lexer.text().size());
    if (lexer.text().size() > max_characters)
        lexer.emit(TokenKind::Invalid);
    else if (kind == TokenKind::Real)
        lexer.real();
    else
        lexer.emit(kind);
}

/// After a type it was meant as a name, and then its uses draw no more errors.
void scan_bad_number(Lexer& lexer, std::set<std::string_view>& bad_names) {
    const Tokens& tokens = lexer.tokens();
    const std::string_view before = tokens.list.empty() ? "" : tokens.text(tokens.list.back());
    const bool is_declared =
        before == "int" || before == "real" || before == "letra" || before == "nada";
    if (is_declared && bad_names.insert(lexer.text()).second) {
        lexer.diagnostics().error(lexer.position(), Code::InvalidNumber,
                                  "a name cannot start with a digit");
    }
    if (bad_names.contains(lexer.text()))
        return lexer.word();
    lexer.invalid(Code::InvalidNumber, "a number is digits, then perhaps a point and more digits; "
                                       "no letter, '_' or point may touch it");
}

void scan_string(Lexer& lexer) {
    lexer.string({});
    if (lexer.tokens().list.back().kind != TokenKind::String)
        return;
    const std::string_view text = lexer.text();
    const auto other = std::ranges::find_if(
        text, [](unsigned char byte) { return byte != 0 && (byte < ' ' || byte > '~'); });
    if (other == text.end())
        return check_length(lexer, "string", text.size() - 2);
    const auto offset = static_cast<std::uint32_t>(other - text.begin());
    lexer.diagnostics().error({lexer.position().offset + offset}, Code::InvalidCharacter,
                              "a string holds only printable ASCII, without accents or tabs");
}

} // namespace

void scan(Lexer& lexer) {
    if (lexer.is_strict())
        check_encoding(lexer);
    std::set<std::string_view> bad_names;
    for (;;) {
        lexer.begin_token();
        /*!re2c
            re2c:yyfill:enable = 0;
            re2c:define:YYCTYPE = "unsigned char";
            re2c:define:YYCURSOR = lexer.cursor;
            re2c:define:YYMARKER = lexer.marker;

            symbol = [-+/*%<>=()[\]{},;] | [<>=!] "=";
            name   = [A-Za-z_] [A-Za-z0-9_]*;

            [ \t\n]+              { continue; }
            name | symbol         { scan_word(lexer); continue; }
            [0-9]+                { scan_number(lexer, TokenKind::Integer); continue; }
            [0-9]+ "." [0-9]*     { scan_number(lexer, TokenKind::Real); continue; }
            ["]                   { scan_string(lexer); continue; }
            ['] ([ -~] \ [']) ['] { lexer.character(lexer.text()[1]); continue; }

            "."? [0-9] [A-Za-z0-9_.]* { scan_bad_number(lexer, bad_names); continue; }
            ['] [^'\n\x00]* [']? | "'''" {
                lexer.invalid(Code::InvalidLiteral,
                              "a character constant is one printable ASCII character between "
                              "single quotes, without escapes");
                lexer.diagnostics().hint(
                    "a string stands between double quotes, and a line end is the 'letra' 10");
                continue;
            }
            "//" | "/" "*" | "(* " { lexer.foreign_comment(); continue; }
            * { if (lexer.at_end()) return; lexer.stray(); continue; }
        */
    }
}

} // namespace polyc::cedilha
