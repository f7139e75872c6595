// Finds a place for each comment and blank line of the source, among the statements that the
// rewrites have left. A statement is known by where it starts in the source.
#pragma once

#include "frontends/common/lexicon.hpp"
#include "frontends/common/token.hpp"
#include "tools/transpiler/draft.hpp"

namespace polyc::transpiler {

/// The lines of comments, without their marks. Nothing stands for a blank line.
using CommentLines = std::vector<std::optional<std::string>>;

class Comments {
public:
    struct Around {
        CommentLines before;
        std::optional<std::string> after; ///< At the end of the statement's first line.
    };

    Comments() = default;
    /// `lexicon` may be null.
    Comments(const Draft& draft, const frontend::Tokens& tokens, const Lexicon* lexicon);

    /// Only the first statement that is written for a place gets its comments.
    Around take(const Statement& statement);
    bool has(const Statement& statement) const;
    /// Those after the last statement of a block.
    CommentLines take_closing(const Statement& block);
    bool share_line(Position first, Position second) const;

    CommentLines header; ///< About the whole file.
    CommentLines footer;

private:
    void collect(const Draft& draft, StatementId id);
    void attach(SourceRange comment, const std::vector<std::string>& lines,
                const frontend::Tokens& tokens);
    void find_header(const Draft& draft, const frontend::Tokens& tokens);
    bool follows_blank_line(Position position) const;

    const SourceFile* file_ = nullptr;
    std::map<Position, Around> statements_;
    std::vector<SourceRange> blocks_;
    std::map<Position, CommentLines> closing_; ///< By the end of the block.
};

} // namespace polyc::transpiler
