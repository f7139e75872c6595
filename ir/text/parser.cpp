#include "ir/text/parser.hpp"

#include "ir/text/literals.hpp"
#include "support/wording.hpp"

#include <algorithm>
#include <utility>

namespace polyc::ir::syntax {

std::string quote(const Token& token) {
    return in_quotes(token.text);
}

Parser::Parser(const SourceFile& file, Diagnostics& diagnostics)
    : file_(file), diagnostics_(diagnostics), next_(scan(file.text())) {
    skip_blank_lines();
}

void Parser::skip_blank_lines() {
    while (at(TokenKind::LineEnd))
        advance();
}

Token Parser::advance() {
    return std::exchange(next_, peek_second());
}

bool Parser::accept(std::string_view spelling) {
    if (!at(spelling))
        return false;
    advance();
    return true;
}

void Parser::expect(std::string_view spelling) {
    if (!accept(spelling))
        fail_expecting(fmt::format("'{}'", spelling));
}

Token Parser::expect(TokenKind kind, std::string_view wanted) {
    if (!at(kind))
        fail_expecting(wanted);
    return advance();
}

std::optional<Type> Parser::accept_type() {
    const auto name = std::find(type_names.begin(), type_names.end(), next_.text);
    if (name == type_names.end())
        return std::nullopt;
    const auto type = static_cast<Type>(name - type_names.begin());
    if (is_vector(type) && version_ < version_with_vectors) {
        version_ = version_with_vectors; // Once is enough to say it.
        fail(next_, Code::InvalidIr,
             fmt::format("text with vectors must start with 'version {}'", version_));
    }
    advance();
    return type;
}

Type Parser::type() {
    if (const std::optional<Type> found = accept_type())
        return *found;
    fail_expecting("a type");
}

Storage Parser::storage() {
    Storage result{type(), 1};
    if (accept("[")) {
        if (!at(TokenKind::Integer))
            fail_expecting("a number of elements");
        result.count = literal(Type::I64).bits;
        expect("]");
    }
    return result;
}

Literal Parser::literal(Type implied) {
    const std::optional<Type> written = accept_type();
    const Token token = next_;
    Type type = written.value_or(implied);
    std::optional<std::int64_t> bits = 0;
    if (at("null")) {
        type = Type::Ptr;
    } else if (at(TokenKind::Real) || (at(TokenKind::Integer) && type == Type::F64)) {
        type = Type::F64;
        bits = parse_real(token.text);
    } else if (at(TokenKind::Integer)) {
        type = is_integer(type) ? type : Type::I32;
        bits = parse_integer(token.text, type);
    } else {
        fail_expecting(written ? "a constant" : "a value");
    }
    if (!bits) {
        fail(token, Code::NumberOutOfRange,
             fmt::format("{} does not fit in an {}", quote(token), name_of(type)));
    }
    if (written && type != *written) {
        fail(token, Code::TypeMismatch,
             fmt::format("{} is not a constant of type {}", quote(token), name_of(*written)));
    }
    advance();
    return {type, *bits};
}

void Parser::fail(const Token& token, Code code, std::string_view message) {
    diagnostics_.error(position_of(token), code, "{}", message);
    throw LineAbandoned{};
}

void Parser::fail_expecting(std::string_view wanted) {
    switch (next_.kind) {
    case TokenKind::UnclosedString:
        fail(next_, Code::UnclosedString, "this string is not closed on its line");
    case TokenKind::BadEscape:
        fail(next_, Code::InvalidEscape, R"(a string's escapes are \n, \t, \", \\ and \xHH)");
    case TokenKind::Stray: {
        const std::string_view name = next_.text == "\u00A0" ? " (a no-break space)"
                                      : at("“") || at("”") || at("‘") || at("’")
                                          ? " (a typographic quote)"
                                          : "";
        const std::string shown = static_cast<unsigned char>(next_.text[0]) < ' '
                                      ? fmt::format("with code {}", int{next_.text[0]})
                                      : quote(next_);
        fail(next_, Code::InvalidCharacter, fmt::format("unexpected character {}{}", shown, name));
    }
    default:
        fail(next_, Code::Syntax,
             fmt::format("expected {}, found {}", wanted,
                         at_line_end() ? "the end of the line" : quote(next_)));
    }
}

} // namespace polyc::ir::syntax
