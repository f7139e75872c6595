// A cursor over the tokens of IR text, with the small phrases that every kind of line uses.
#pragma once

#include "ir/text/lexer.hpp"
#include "ir/type.hpp"
#include "support/diagnostics.hpp"
#include "support/source.hpp"

#include <optional>

namespace polyc::ir::syntax {

struct Literal {
    Type type;
    std::int64_t bits;
};

struct Storage {
    Type element;
    std::int64_t count;
};

class Parser {
public:
    Parser(const SourceFile& file, Diagnostics& diagnostics);

    /// Reads one line with `parse`. After an error the rest of it is skipped.
    template <class Parse>
    void line(Parse parse) {
        try {
            parse();
            if (!at_line_end())
                fail_expecting("the end of the line");
        } catch (const LineAbandoned&) {
            while (!at_line_end())
                advance();
        }
        skip_blank_lines();
    }
    void set_version(int version) { version_ = version; }
    bool is_done() const { return at(TokenKind::End) || diagnostics_.is_full(); }

    const Token& peek() const { return next_; }
    Token peek_second() const { return scan(after(next_)); }
    bool at(TokenKind kind) const { return next_.kind == kind; }
    bool at(std::string_view spelling) const { return next_.text == spelling; }
    bool at_line_end() const { return at(TokenKind::LineEnd) || at(TokenKind::End); }
    Token advance();
    bool accept(std::string_view spelling);
    void expect(std::string_view spelling);
    Token expect(TokenKind kind, std::string_view wanted);

    std::optional<Type> accept_type();
    Type type();
    /// Reads a type with an optional count, such as `i32` or `i32[10]`.
    Storage storage();
    /// Reads a number or `null`. Its type is the one written before it, or else `implied` if that
    /// suits the literal.
    Literal literal(Type implied);

    Diagnostics& diagnostics() const { return diagnostics_; }
    Position position_of(const Token& token) const {
        return file_.position_at(token.text.data() - file_.text().data());
    }
    /// Reports an error and abandons the line.
    [[noreturn]] void fail(const Token& token, Code code, std::string_view message);
    [[noreturn]] void fail_expecting(std::string_view wanted);

private:
    struct LineAbandoned {};

    std::string_view after(const Token& token) const {
        return file_.text().substr(token.text.data() + token.text.size() - file_.text().data());
    }
    void skip_blank_lines();

    const SourceFile& file_;
    Diagnostics& diagnostics_;
    Token next_;
    int version_ = 1;
};

/// A token in quotes for a message, cut short if it is long.
std::string quote(const Token& token);

} // namespace polyc::ir::syntax
