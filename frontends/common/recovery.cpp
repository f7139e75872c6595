// Panic-mode recovery: after an error the parser skips to the end of the statement, so that the
// next error it reports is another mistake and not an echo of this one.
#include "frontends/common/parser.hpp"

#include <algorithm>

namespace polyc::frontend {
namespace {

bool contains(const std::vector<TokenKind>& kinds, TokenKind kind) {
    return std::ranges::find(kinds, kind) != kinds.end();
}

int parenthesis_step(std::string_view text) {
    return text == "(" ? 1 : text == ")" ? -1 : 0;
}

} // namespace

bool Parser::opens_block(TokenKind kind) const {
    return std::ranges::count(landmarks_.blocks, kind, &Landmarks::Brackets::open) > 0;
}

bool Parser::closes_block(TokenKind kind) const {
    return std::ranges::count(landmarks_.blocks, kind, &Landmarks::Brackets::close) > 0;
}

bool Parser::ends_list(const Token* at) const {
    return at->kind == TokenKind::End || (closes_block(at->kind) && contains(closers_, at->kind));
}

bool Parser::begins_line(const Token* at) const {
    if (at == tokens_.list.data())
        return true;
    if (contains(landmarks_.terminators, TokenKind::Newline))
        return at[-1].is_layout();
    return tokens_.begins_line(at);
}

/// Whether a statement that could have ended before this token does not.
bool Parser::goes_on(const Token* at) const {
    if (at->kind == TokenKind::Indent || contains(landmarks_.continuers, at->kind))
        return true;
    const std::string_view text = tokens_.text(*at);
    return closes_block(at[-1].kind) && at[-1].kind != TokenKind::Dedent &&
           (contains(landmarks_.terminators, at->kind) || text == ")" || text == "," ||
            (text == "(" && !begins_line(at)));
}

bool Parser::skip(const Token* start, const Token*& at) {
    int blocks = 0;
    int parentheses = 0;
    for (const Token* token = start; token != at; ++token) {
        blocks += opens_block(token->kind) ? 1 : closes_block(token->kind) ? -1 : 0;
        parentheses += parenthesis_step(tokens_.text(*token));
    }
    // Most likely only the terminator is missing, and this line is a new statement.
    if (at != start && begins_line(at) && blocks == 0 && parentheses == 0 &&
        !opens_block(at->kind) && !goes_on(at)) {
        was_cut_short_ = true;
        return false;
    }
    return skip_from(at, std::max(blocks, 0), parentheses);
}

bool Parser::skip_after_block(const Token*& at) {
    return goes_on(at) && skip_from(at, 0, 0);
}

bool Parser::skip_from(const Token*& at, int blocks, int parentheses) {
    while (at->kind != TokenKind::End && (blocks > 0 || !ends_list(at))) {
        // Braces within a line may be an initialiser, so they are only counted.
        if (opens_block(at->kind) && blocks == 0 && begins_line(at + 1))
            return true;
        const Token& token = *at++;
        parentheses += parenthesis_step(tokens_.text(token));
        bool may_end = false;
        if (opens_block(token.kind)) {
            ++blocks;
        } else if (closes_block(token.kind)) {
            blocks = std::max(blocks - 1, 0);
            may_end = true;
        } else if (contains(landmarks_.terminators, token.kind)) {
            may_end = parentheses <= 0 || begins_line(at);
        } else if (token.kind == TokenKind::Invalid) {
            may_end = begins_line(at); // An unclosed string has swallowed the terminator.
        }
        if (may_end && blocks == 0 && !goes_on(at))
            break;
    }
    return false;
}

void Parser::restore(const Checkpoint& checkpoint) {
    stack_.resize(checkpoint.nodes);
    operators.resize(checkpoint.operators);
    closers_.resize(checkpoint.open_blocks);
    depth_ = checkpoint.depth;
}

void Parser::give_up(const Checkpoint& checkpoint, const Token* end) {
    restore(checkpoint);
    for (const Token& token : std::span(checkpoint.start, end)) {
        if (token.kind == TokenKind::Name)
            tree_.doubtful_names[NameId(token.value)] = true;
    }
    tree_.has_gaps = true;
    last_gap_end_ = end;
    reduce(Kind::Error, checkpoint.start, stack_.size(), end);
}

} // namespace polyc::frontend
