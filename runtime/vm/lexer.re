#include "runtime/vm/lexer.hpp"

#include "runtime/text/numbers.hpp"

namespace polyc::vm {

std::string_view leading_number(std::string_view word, bool may_be_real) {
    return word.substr(0, may_be_real ? text::scan_real(word).length
                                      : text::scan_integer(word).length);
}

Token Lexer::next() {
    for (;;) {
        const char* start = cursor_;
        const char* marker = cursor_;
        const auto token = [&](TokenKind kind) { return Token{kind, {start, cursor_}}; };
        /*!re2c
            re2c:api:style = free-form;
            re2c:define:YYCTYPE = "unsigned char";
            re2c:define:YYCURSOR = cursor_;
            re2c:define:YYMARKER = marker;
            re2c:define:YYLIMIT = end_;
            re2c:yyfill:enable = 0;
            re2c:eof = 0;

            digits = [0-9]+;
            integer = [+-]? digits;
            exponent = [eE] integer;

            $                                        { return token(TokenKind::End); }
            [ \t\r\n]+ | ("//" | "#") [^\n]*         { continue; }
            integer                                  { return token(TokenKind::Integer); }
            integer ("." digits exponent? | exponent) { return token(TokenKind::Real); }
            [a-zA-Z0-9_]+                            { return token(TokenKind::Word); }
            ["]                                      { return token(finish_string()); }
            ":"                                      { return token(TokenKind::Colon); }
            ","                                      { return token(TokenKind::Comma); }
            [\xC0-\xFF] [\x80-\xBF]+                 { return token(TokenKind::Invalid); }
            *                                        { return token(TokenKind::Invalid); }
        */
    }
}

/// The dialects disagree on where a string ends, so no one pattern will do.
TokenKind Lexer::finish_string() {
    while (cursor_ != end_) {
        const char byte = *cursor_++;
        if (byte == '"')
            return TokenKind::String;
        if (byte == '\\' && escapes_quotes_ && cursor_ != end_)
            ++cursor_;
    }
    return TokenKind::UnclosedString;
}

} // namespace polyc::vm
