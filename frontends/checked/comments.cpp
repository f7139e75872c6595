#include "frontends/checked/comments.hpp"

#include <algorithm>

namespace polyc::checked {
namespace {

/// The statements in the order in which they start. Blocks are left out, as a comment at the top
/// of one is about its first statement.
std::vector<Statement*> in_source_order(Tree& tree) {
    std::vector<Statement*> statements;
    for (Statement& statement : tree.statements) {
        if (!statement.is<Block>())
            statements.push_back(&statement);
    }
    std::ranges::stable_sort(statements, {}, [](const Statement* it) { return it->range.start; });
    return statements;
}

} // namespace

void attach_comments(Tree& tree, const frontend::Tokens& tokens) {
    if (tokens.comments.empty())
        return;
    const SourceFile& file = tokens.file;
    const std::vector<Statement*> statements = in_source_order(tree);
    const auto first_from = [&](Position position) {
        const auto found = std::ranges::lower_bound(
            statements, position, {}, [](const Statement* it) { return it->range.start; });
        return found != statements.end() ? *found : nullptr;
    };

    for (const SourceRange comment : tokens.comments) {
        const std::string_view line = file.line(file.line_of(comment.start));
        const Position line_start = file.position_at(line.data() - file.text().data());
        const bool follows_code =
            line.find_first_not_of(" \t") < comment.start.offset - line_start.offset;
        Statement* const owner = first_from(follows_code ? line_start : comment.end);
        if (owner == nullptr || (follows_code && owner->range.start > comment.start))
            continue;
        // Only comments that stand together, with no code between them, make one range.
        const auto next_token = [&](Position from) {
            return std::ranges::lower_bound(tokens.list, from, {}, &frontend::Token::position);
        };
        if (owner->comments && next_token(owner->comments.end) == next_token(comment.start))
            owner->comments.end = comment.end;
        else if (!follows_code || !owner->comments)
            owner->comments = comment;
    }
}

} // namespace polyc::checked
