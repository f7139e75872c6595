// Building the tree, and the wording of syntax errors.
#include "frontends/common/parser.hpp"

#include <algorithm>
#include <utility>

namespace polyc::frontend {

Parser::Parser(Tokens& tokens, Tree& tree, bool strict, Diagnostics& diagnostics)
    : tokens_(tokens), tree_(tree), strict_(strict), diagnostics_(diagnostics) {
    // Most tokens make a node, but a pair of parentheses makes only one.
    const auto is_closer = [&](const Token& token) {
        return tokens.file.text().data()[tokens.file.offset_of(token.position)] == ')';
    };
    tree.records.reserve(tokens.list.size() - std::ranges::count_if(tokens.list, is_closer) + 1);
    tree.doubtful_names.resize(tokens.names.size());
}

std::span<const Token> Parser::begin(Landmarks landmarks) {
    landmarks_ = std::move(landmarks);
    if (!trial_start_)
        balance_all_blocks(tokens_, landmarks_, diagnostics_);
    return tokens_.list;
}

void Parser::finish(const Token* at) {
    if (at->kind != TokenKind::End) {
        expected(at, at, "the end of the file");
        give_up(checkpoint(at), &tokens_.list.back());
    }
    reduce(Kind::Program, tokens_.list.data(), 0);
    tree_.records.push_back(stack_.back());
}

void Parser::leaf(NodeKind kind, const Token* token) {
    const std::uint32_t index = index_of(token);
    append_blank(stack_) = {kind, 0, index, 0, 0, index, index};
}

void Parser::reduce(NodeKind kind, const Token* token, std::size_t first_child, const Token* end) {
    const std::uint32_t index = index_of(token);
    std::vector<NodeRecord>& records = tree_.records;
    const auto place = static_cast<std::uint32_t>(records.size());
    std::uint32_t count = 0;
    std::uint32_t first = index;
    std::uint32_t last = index;
    std::uint16_t height = 0;
    const auto children = stack_.begin() + first_child;
    for (const NodeRecord& child : std::span(children, stack_.end())) {
        ++count;
        height = std::max<std::uint16_t>(height, child.height + 1);
        first = std::min(first, child.first_token);
        last = std::max(last, child.last_token);
        append_blank(records) = child;
    }
    if (end != nullptr && end > token)
        last = index_of(end - 1);
    if (height > max_tree_height)
        abandon(token, "this expression is too long; up to 10,000 operators are always accepted");
    stack_.erase(children, stack_.end());
    append_blank(stack_) = {kind, height, index, place, count, first, last};
}

void Parser::sink(std::size_t place) {
    std::rotate(stack_.begin() + place, stack_.end() - 1, stack_.end());
}

void Parser::abandon(const Token* at, std::string_view message) {
    diagnostics_.error(at->position, Code::TooDeep, "{}", message);
    throw Abandoned();
}

bool Parser::close_missing(const Token* opener, const Token* at, TokenKind wanted,
                           std::string_view closer) {
    if (!closes_block(wanted) || !ends_list(at)) {
        unmatched_ = opener;
        return false;
    }
    if (claim(at)) {
        stumble_on({.position = at->position,
                    .first = index_of(at),
                    .at = index_of(at),
                    .is_unclosed = true});
        diagnostics_.error(opener->position, Code::UnclosedBlock, "this {} is never closed",
                           tokens_.describe(*opener));
        diagnostics_.note(at->position, "expected '{}' before {}", closer, tokens_.describe(*at));
    }
    return true;
}

/// Whether an error at this token would be news.
bool Parser::claim(const Token* at) {
    if (diagnostics_.is_full())
        throw Abandoned();
    const bool follows_invalid = at != tokens_.list.data() && at[-1].kind == TokenKind::Invalid;
    return std::exchange(last_error_, at) != at &&
           (at->kind != TokenKind::Invalid || at->is_stray()) && !follows_invalid;
}

bool Parser::error(const Token* at, Code code, std::string_view message, const Token* end) {
    if (!claim(at))
        return false;
    diagnostics_.error(at->position, code, "{}", message);
    if (end != nullptr && end > at)
        diagnostics_.underline({at->position, end[-1].end()});
    return true;
}

/// Ends a trial that has come far enough.
void Parser::stumble_on(Stumble stumble) {
    if (trial_start_ && stumble.position >= trial_start_) {
        stumble_ = std::move(stumble);
        throw Abandoned();
    }
}

/// Whether a statement fails only because of where recovery from the last failure stopped.
bool Parser::is_echo(const Token* start, const Token* at) {
    const bool fails_at_once = at == start;
    const bool follows_gap = start == last_gap_end_;
    // A run of lines that cannot even begin is one mistake, such as a block that was never opened.
    if (std::exchange(last_failed_at_once_, fails_at_once) && fails_at_once && follows_gap)
        return true;
    if (fails_at_once && std::ranges::count(landmarks_.continuers, at->kind) > 0 &&
        std::exchange(was_cut_short_, false))
        return true;
    // A stray terminator leaves the rest of its line to be read as a statement.
    const std::string_view found = tokens_.text(*at);
    return follows_gap && !begins_line(start) && (fails_at_once || found == ")" || found == "]");
}

void Parser::expected(const Token* start, const Token* at, std::string_view wanted) {
    const Token* const opener = std::exchange(unmatched_, nullptr);
    const bool echoes = is_echo(start, at);
    if (!claim(at) || echoes)
        return;
    Stumble stumble{at->position, at->position, index_of(start), index_of(at), std::string(wanted)};
    stumble.is_outermost = closers_.empty();
    // A token that is missing from the end of a line is reported there, not on the next.
    if (at != start && at[-1].kind != TokenKind::Newline && begins_line(at))
        stumble.shown = at[-1].end();
    if (opener != nullptr)
        stumble.opener = index_of(opener);
    stumble_on(stumble);
    if (!trial_start_)
        report_stumble(tokens_, stumble, diagnostics_);
}

void report_stumble(const Tokens& tokens, const Stumble& stumble, Diagnostics& diagnostics) {
    const Token& found = tokens.list[stumble.at];
    const bool is_layout = found.kind == TokenKind::Indent || stumble.wanted == "an indented block";
    diagnostics.error(stumble.shown, is_layout ? Code::Indentation : Code::Syntax,
                      "expected {}, but found {}", stumble.wanted, tokens.describe(found));
    if (stumble.opener) {
        const Token& opener = tokens.list[*stumble.opener];
        diagnostics.note(opener.position, "to match this {}", tokens.describe(opener));
    }
}

} // namespace polyc::frontend
