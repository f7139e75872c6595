#include "frontends/common/trials.hpp"

#include "frontends/common/lexer.hpp"

#include <algorithm>

namespace polyc::frontend {
namespace {

/// What starting and abandoning a parse costs, in tokens.
constexpr std::size_t overhead = 1000;

} // namespace

Trials::Trials(const Stages& stages, const Tokens& tokens)
    : stages_(stages), tokens_(tokens), edited_{tokens.file, tokens.vocabulary} {}

Stumble Trials::parse(const Edit& edit, Position from) {
    const std::size_t work = tokens_.list.size() + overhead;
    if (work > work_left_) {
        work_left_ = 0;
        return {.position = from};
    }
    work_left_ -= work;

    // A stumble at a new token counts too.
    if (!edit.tokens.empty())
        from = std::min(from, edit.tokens[0].position);
    if (!edit.old.empty())
        from = std::min(from, edit.old[0].position);
    const Token* const first = tokens_.list.data();
    const Token* const cut = edit.old.data() == nullptr ? first : edit.old.data();
    edited_.list.assign(first, cut);
    edited_.list.insert(edited_.list.end(), edit.tokens.begin(), edit.tokens.end());
    edited_.list.insert(edited_.list.end(), cut + edit.old.size(), first + tokens_.list.size());
    edited_.names.resize(tokens_.names.size());

    Tree tree{.tokens = edited_};
    Diagnostics ignored;
    Parser parser(edited_, tree, false, ignored);
    parser.stop_at_stumble(from);
    try {
        stages_.parse(parser);
    } catch (const Parser::Abandoned&) {
        return parser.stumble();
    }
    return {};
}

Effect Trials::effect(const Edit& edit, const Token* at) {
    const Position start = std::min(edit.old.data()->position, at->position);
    const Stumble next = parse(edit, start);
    if (!next)
        return Effect::Cure;
    if (are_spent())
        return Effect::None;
    const std::size_t after_edit = edit.old.data() - tokens_.list.data() + edit.tokens.size();
    const std::size_t old_place = at - tokens_.list.data();
    // The parser must pass both the edit and the token at which it stumbled.
    if (next.at < after_edit || next.at + edit.old.size() <= old_place + edit.tokens.size())
        return Effect::None;
    const SourceFile& file = tokens_.file;
    const bool is_elsewhere =
        !next.is_unclosed && file.line_of(edited_.list[next.first].position) > file.line_of(start);
    return is_elsewhere ? Effect::Cure : Effect::Progress;
}

Edit Trials::rewrite(TokenRun old, std::string_view text) const {
    if (std::ranges::count(tokens_.vocabulary, text) > 0)
        return {old, {make_word(text, range_of(old))}};
    const SourceFile file("", decode_text(std::string(text)), Position{1});
    Tokens tokens{file, tokens_.vocabulary};
    tokens.phrasebook = tokens_.phrasebook;
    Diagnostics ignored;
    Lexer lexer(tokens, false, ignored);
    stages_.scan(lexer);

    Edit edit{old, {}};
    for (const Token& token : tokens.list) {
        if (token.kind >= TokenKind::FirstWord)
            edit.tokens.push_back(make_word(tokens.text(token), range_of(old)));
        else if (!token.is_layout())
            edit.tokens.push_back({old[0].position,
                                   token.kind == TokenKind::Invalid ? Token::stray : 0, token.kind,
                                   0});
    }
    return edit;
}

Token Trials::make_word(std::string_view word, SourceRange range) const {
    return {range.start, Token::made, kind_of(tokens_.vocabulary, word),
            (range.end.offset - range.start.offset) & Token::max_length};
}

} // namespace polyc::frontend
