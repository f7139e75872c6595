// GR8's tokens. As in Python, the lexer turns layout into tokens: each logical line that is not
// blank ends in `Newline`, and a change of indentation becomes an `Indent` or some `Dedent`s.
#include "frontends/common/lexer.hpp"
#include "frontends/gr8/syntax.hpp"

namespace polyc::gr8 {
namespace {

using frontend::Lexer;
using frontend::TokenKind;

constexpr frontend::StringSyntax strings = {
    .escape = '~', .letters = "tnr\"~", .meanings = "\t\n\r\"~", .base = 7, .continuation = "...\n"};

class Layout {
public:
    explicit Layout(Lexer& lexer) : lexer_(lexer) { measure(); }

    /// Call before making a token.
    void before_token() {
        if (!has_tokens_)
            indent_to(width_);
        has_tokens_ = true;
    }
    void end_line() {
        if (has_tokens_)
            lexer_.emit(TokenKind::Newline);
        has_tokens_ = false;
    }
    /// Call at the start of a logical line.
    void measure() {
        for (width_ = 0; *lexer_.cursor == ' ' || *lexer_.cursor == '\t'; ++lexer_.cursor)
            width_ += *lexer_.cursor == '\t' ? 8 - width_ % 8 : 1;
    }
    void end_file() {
        lexer_.rewind_to_last_line();
        end_line();
        indent_to(0);
    }

private:
    void indent_to(std::size_t width) {
        if (width > levels_.back() && width != stray_width_) {
            levels_.push_back(width);
            lexer_.emit(TokenKind::Indent);
        }
        for (; levels_.size() > 1 && width <= levels_[levels_.size() - 2]; levels_.pop_back())
            lexer_.emit(TokenKind::Dedent);
        if (width < levels_.back() && width != stray_width_) {
            lexer_.diagnostics().error(
                lexer_.position(), Code::Indentation,
                "this line is indented by {}, but the blocks around it are at {} and {}", width,
                levels_[levels_.size() - 2], levels_.back());
            // It goes with the nearer of the two.
            if (levels_.size() > 2 &&
                width - levels_[levels_.size() - 2] < levels_.back() - width) {
                levels_.pop_back();
                lexer_.emit(TokenKind::Dedent);
            }
        }
        stray_width_ = width == levels_.back() ? 0 : width;
    }

    Lexer& lexer_;
    std::vector<std::size_t> levels_ = {0};
    std::size_t width_ = 0;
    std::size_t stray_width_ = 0; ///< Of the last line, if it was wrong; the next may follow it.
    bool has_tokens_ = false;
};

} // namespace

void scan(Lexer& lexer) {
    Layout layout(lexer);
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
            word     = [a-zA-Z] [a-zA-Z0-9-]* | [(),?];

            [ \t]+ | "...\n" { continue; }
            "!!" [^\n\x00]*  { lexer.comment(); continue; }
            "(* "  { lexer.foreign_comment(); continue; }
            "<<"   { lexer.block_comment(">>", true); continue; }
            "\n"   { layout.end_line(); layout.measure(); continue; }
            "..."  { if (*lexer.cursor != '\0') {
                         layout.before_token();
                         lexer.invalid(Code::InvalidCharacter,
                                       "'...' continues a line only as its very last characters");
                     }
                     continue; }

            word   { layout.before_token(); lexer.word(); continue; }
            digits { goto integer; }
            digits "..." { lexer.cursor -= 3; goto integer; }
            real   { layout.before_token(); lexer.real(); continue; }
            ["]    { layout.before_token(); lexer.string(strings); continue; }
            *      { if (lexer.at_end())
                         return layout.end_file();
                     if (lexer.foreign_comment())
                         continue;
                     layout.before_token();
                     lexer.stray();
                     continue; }
        */
    integer:
        layout.before_token();
        lexer.integer(lexer.text().starts_with('0') ? 7 : 10);
    }
}

} // namespace polyc::gr8
