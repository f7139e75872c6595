#include "frontends/common/token.hpp"

#include "support/wording.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <iterator>

namespace polyc::frontend {
namespace {

bool is_keyword(std::string_view word) {
    return std::isalpha(static_cast<unsigned char>(word.front())) != 0;
}

} // namespace

SourceRange Tokens::range_at(Position position) const {
    auto token = std::ranges::lower_bound(list, position, {}, &Token::position);
    while (token != list.end() && token->is_layout())
        ++token;
    const bool starts_there = token != list.end() && token->position == position;
    return starts_there ? SourceRange{position, token->end()} : SourceRange();
}

bool Tokens::begins_line(const Token* token) const {
    return token == list.data() || token[-1].is_layout() ||
           file.line_of(token[-1].end()) != file.line_of(token->position);
}

std::vector<std::string_view> Tokens::keywords() const {
    std::vector<std::string_view> found;
    std::ranges::copy_if(vocabulary, std::back_inserter(found), is_keyword);
    return found;
}

std::string_view Tokens::category(const Token& token) const {
    constexpr std::array categories = {"end",       "invalid", "name",    "integer", "real",
                                       "character", "string",  "newline", "indent",  "dedent"};
    const auto kind = static_cast<std::size_t>(token.kind);
    if (kind < categories.size())
        return categories[kind];
    return is_keyword(vocabulary[kind - categories.size()]) ? "keyword" : "symbol";
}

std::string Tokens::describe(const Token& token) const {
    switch (token.kind) {
    case TokenKind::End: return "the end of the file";
    case TokenKind::Character: return "a character";
    case TokenKind::String: return "a string";
    case TokenKind::Newline: return "the end of the line";
    case TokenKind::Indent: return "a line that is indented further";
    case TokenKind::Dedent: return "the end of the block";
    default: return quote(text(token));
    }
}

std::string quote(std::string_view text) {
    return in_quotes(text);
}

} // namespace polyc::frontend
