#include "tools/transpiler/writers/comments.hpp"

namespace polyc::transpiler {
namespace {

constexpr std::string_view spaces = " \t\r\f\v";

std::string_view without_trailing(std::string_view text, std::string_view characters) {
    return text.substr(0, text.find_last_not_of(characters) + 1);
}

/// A block comment loses its frame of stars and its margin.
std::vector<std::string> lines_of(std::string_view text, const Lexicon& lexicon) {
    if (!lexicon.line_comment.empty() && text.starts_with(lexicon.line_comment))
        return {std::string(without_trailing(text.substr(lexicon.line_comment.size()), spaces))};
    text.remove_prefix(std::min(lexicon.comment_start.size(), text.size()));
    text.remove_suffix(std::min(lexicon.comment_end.size(), text.size()));
    std::vector<std::string> lines;
    for (std::size_t at = 0; at <= text.size();) {
        const std::size_t end = std::min(text.find('\n', at), text.size());
        std::string_view line = without_trailing(text.substr(at, end - at), spaces);
        line.remove_prefix(std::min(line.find_first_not_of(spaces), line.size()));
        if (line == "*" || line.starts_with("* "))
            line.remove_prefix(std::min<std::size_t>(2, line.size()));
        if (!line.empty() || !lines.empty())
            lines.push_back(line.empty() ? "" : ' ' + std::string(line));
        at = end + 1;
    }
    while (!lines.empty() && lines.back().empty())
        lines.pop_back();
    return lines;
}

bool is_blank(std::string_view line) {
    return line.find_first_not_of(spaces) == line.npos;
}

} // namespace

Comments::Comments(const Draft& draft, const frontend::Tokens& tokens, const Lexicon* lexicon)
    : file_(&tokens.file) {
    for (const StatementId declaration : draft.tree.declarations)
        collect(draft, declaration);
    for (const FunctionId id : draft.functions())
        collect(draft, draft[id].body);
    if (lexicon != nullptr && draft.has(Feature::Comments)) {
        for (const SourceRange comment : tokens.comments) {
            const std::string_view text = file_->text().substr(
                file_->offset_of(comment.start), comment.end.offset - comment.start.offset);
            attach(comment, lines_of(text, *lexicon), tokens);
        }
    }
    for (auto& [start, around] : statements_) {
        if (follows_blank_line(start))
            around.before.emplace_back();
    }
    find_header(draft, tokens);
}

/// The start and the step of a loop are written in its first line, and so take no comments.
void Comments::collect(const Draft& draft, StatementId id) {
    const Statement& statement = draft[id];
    if (statement.range.start < statement.range.end && statement.is<Block>())
        blocks_.push_back(statement.range);
    else if (statement.range.start < statement.range.end)
        statements_[statement.range.start];
    if (const auto* loop = statement.as<Loop>())
        return collect(draft, loop->body);
    for (const StatementId child : children_of(statement))
        collect(draft, child);
}

void Comments::attach(SourceRange comment, const std::vector<std::string>& lines,
                      const frontend::Tokens& tokens) {
    const std::string_view line = file_->line(file_->line_of(comment.start));
    const Position line_start = file_->position_at(line.data() - file_->text().data());
    const auto same_line = statements_.lower_bound(line_start);
    const bool follows_code = same_line != statements_.end() && same_line->first < comment.start;
    if (follows_code && lines.size() == 1 && !same_line->second.after) {
        same_line->second.after = lines[0];
        return;
    }

    const auto next = follows_code ? same_line : statements_.lower_bound(comment.end);
    CommentLines* place = next != statements_.end() ? &next->second.before : &footer;
    // A block that indentation alone closes has no token after its last comment.
    const auto closer = std::find_if(
        std::ranges::lower_bound(tokens.list, comment.end, {}, &frontend::Token::position),
        tokens.list.end(), [](const frontend::Token& token) { return !token.is_layout(); });
    Position end;
    for (const SourceRange block : blocks_) {
        if (block.contains(comment.start) && closer->position < block.end &&
            (!end || block.end < end) && (next == statements_.end() || block.end <= next->first))
            end = block.end;
    }
    if (end)
        place = &closing_[end];
    if (follows_blank_line(comment.start))
        place->emplace_back();
    place->insert(place->end(), lines.begin(), lines.end());
}

/// The first comments are about the file if a blank line follows, or if no other function has any.
void Comments::find_header(const Draft& draft, const frontend::Tokens& tokens) {
    if (statements_.empty() || tokens.comments.empty() ||
        tokens.comments[0].start > tokens.list[0].position)
        return;
    CommentLines& lines = statements_.begin()->second.before;
    const bool others_have_comments =
        std::ranges::any_of(draft.tree.declarations, [&](StatementId id) {
            const Statement& other = draft[id];
            return other.is<Define>() && other.range.start > statements_.begin()->first &&
                   has(other);
        });
    const auto blank = std::find(lines.rbegin(), lines.rend(), std::nullopt);
    const bool has_gap = blank != lines.rend() && blank.base() != lines.begin() + 1;
    const auto end = has_gap || others_have_comments ? blank.base() : lines.end();
    header.assign(lines.begin(), end);
    lines.erase(lines.begin(), end);
}

bool Comments::follows_blank_line(Position position) const {
    const std::size_t number = file_->line_of(position);
    const std::string_view line = file_->line(number);
    const std::size_t column = file_->text().data() + file_->offset_of(position) - line.data();
    return number > 1 && is_blank(line.substr(0, column)) && is_blank(file_->line(number - 1));
}

Comments::Around Comments::take(const Statement& statement) {
    const auto found = statements_.find(statement.range.start);
    const bool is_anchor =
        found != statements_.end() && statement.range.start < statement.range.end;
    return is_anchor ? std::exchange(found->second, {}) : Around();
}

bool Comments::has(const Statement& statement) const {
    const auto found = statements_.find(statement.range.start);
    return found != statements_.end() &&
           (found->second.after ||
            std::ranges::any_of(found->second.before, [](const auto& line) { return bool(line); }));
}

CommentLines Comments::take_closing(const Statement& block) {
    const auto found = closing_.find(block.range.end);
    return found != closing_.end() ? std::exchange(found->second, {}) : CommentLines();
}

bool Comments::share_line(Position first, Position second) const {
    return file_ != nullptr && first && second && file_->line_of(first) == file_->line_of(second);
}

} // namespace polyc::transpiler
