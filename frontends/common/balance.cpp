// Finds the brace that is missing or left over. Counting braces only blames the outermost block,
// at the end of the file; the indentation usually shows which one the programmer forgot.
#include "frontends/common/layout.hpp"
#include "frontends/common/parser.hpp"

#include <algorithm>
#include <utility>

namespace polyc::frontend {
namespace {

class Balancer {
public:
    Balancer(const Tokens& tokens, Landmarks::Brackets brackets, std::ptrdiff_t unclosed,
             Diagnostics& diagnostics)
        : tokens_(tokens), brackets_(brackets), unclosed_(unclosed), diagnostics_(diagnostics),
          is_quiet_(std::ranges::any_of(tokens.list, [](const Token& token) {
              // It may have swallowed a brace.
              return token.kind == TokenKind::Invalid && !token.is_stray();
          })) {}

    std::vector<Token> run() {
        std::size_t line = 0;
        for (const Token& token : tokens_.list) {
            const std::size_t previous = std::exchange(line, tokens_.file.line_of(token.position));
            if (line != previous && token.kind != TokenKind::End)
                begin_line(token);
            if (is_left_over(token, line != previous) && !open_for(token, line != previous))
                continue;
            if (token.kind == brackets_.open)
                blocks_.push_back({&token, indentation_});
            else if (token.kind == brackets_.close && !blocks_.empty())
                blocks_.pop_back();
            mended_.push_back(token);
        }
        return std::move(mended_);
    }

    /// How many more blocks are opened than closed. Each repair brings it nearer to zero.
    std::ptrdiff_t unclosed() const { return unclosed_; }

private:
    struct Block {
        const Token* opener;
        std::size_t indentation;
        bool has_indented_line = false; ///< Otherwise its layout says nothing.
    };

    struct Line {
        std::size_t first; ///< The index of its first token among the mended ones.
        std::size_t indentation;
    };

    void begin_line(const Token& token) {
        indentation_ = indentation_of(tokens_.file.line(tokens_.file.line_of(token.position)));
        const bool is_closer = token.kind == brackets_.close;
        while (unclosed_ > 0 && !blocks_.empty() && blocks_.back().has_indented_line &&
               indentation_ + (is_closer ? 1 : 0) <= blocks_.back().indentation)
            close_before(token);
        for (auto block = blocks_.rbegin(); block != blocks_.rend() && !block->has_indented_line &&
                                            indentation_ > block->indentation;
             ++block)
            block->has_indented_line = true;
        lines_.push_back({mended_.size(), indentation_});
    }

    /// Whether the token closes a block that, by the indentation, is not open.
    bool is_left_over(const Token& token, bool begins_line) const {
        if (unclosed_ >= 0 || token.kind != brackets_.close)
            return false;
        if (blocks_.empty())
            return begins_line && header() != nullptr;
        return indentation_ > blocks_.back().indentation;
    }

    /// The end of the line that should have opened the block that the current line closes, or null.
    const Token* header() const {
        auto line = lines_.rbegin() + 1;
        while (line != lines_.rend() && line->indentation > indentation_)
            ++line;
        if (line == lines_.rend() || line == lines_.rbegin() + 1 ||
            line->indentation != indentation_ || line[-1].first == 0)
            return nullptr;
        const Token& last = mended_[line[-1].first - 1];
        const std::string_view text = tokens_.text(last);
        return text == ";" || text == "{" || text == "}" || text.ends_with('!') ? nullptr : &last;
    }

    /// Reports a closer that is left over. Returns whether it has been given a block to close.
    bool open_for(const Token& closer, bool begins_line) {
        ++unclosed_;
        const Token* const last = begins_line ? header() : nullptr;
        if (last == nullptr) {
            if (!is_quiet_) {
                diagnostics_.error(closer.position, Code::Syntax, "this {} closes no block",
                                   tokens_.describe(closer));
            }
            return false;
        }
        const Token opener{last->end(), Token::made, brackets_.open, 0};
        if (!is_quiet_) {
            diagnostics_.error(opener.position, Code::Syntax, "expected {} to open a block",
                               tokens_.describe(opener));
            diagnostics_.note(closer.position, "to match this {}", tokens_.describe(closer));
            diagnostics_.fix({opener.position, opener.position},
                             fmt::format(" {}", tokens_.text(opener)));
        }
        const std::size_t place = last + 1 - mended_.data();
        mended_.insert(mended_.begin() + static_cast<std::ptrdiff_t>(place), opener);
        for (auto line = lines_.rbegin(); line != lines_.rend() && line->first >= place; ++line)
            ++line->first;
        blocks_.push_back({&closer, indentation_});
        return true;
    }

    void close_before(const Token& token) {
        const Token& opener = *blocks_.back().opener;
        if (!is_quiet_) {
            diagnostics_.error(opener.position, Code::UnclosedBlock, "this {} is never closed",
                               tokens_.describe(opener));
            diagnostics_.note(token.position, "by its indentation, the block ends before here");
        }
        mended_.push_back({token.position, Token::made, brackets_.close, 0});
        blocks_.pop_back();
        --unclosed_;
    }

    const Tokens& tokens_;
    Landmarks::Brackets brackets_;
    std::ptrdiff_t unclosed_;
    Diagnostics& diagnostics_;
    bool is_quiet_;
    std::size_t indentation_ = 0;
    std::vector<Block> blocks_;
    std::vector<Line> lines_;
    std::vector<Token> mended_;
};

} // namespace

void balance_blocks(Tokens& tokens, Landmarks::Brackets brackets, Diagnostics& diagnostics) {
    std::ptrdiff_t unclosed = 0;
    for (const Token& token : tokens.list)
        unclosed += token.kind == brackets.open ? 1 : token.kind == brackets.close ? -1 : 0;
    if (unclosed == 0)
        return;
    Balancer balancer(tokens, brackets, unclosed, diagnostics);
    std::vector<Token> mended = balancer.run();
    // Pointers to the tokens stay good unless there is a change.
    if (balancer.unclosed() != unclosed)
        tokens.list = std::move(mended);
}

bool balance_all_blocks(Tokens& tokens, const Landmarks& landmarks, Diagnostics& diagnostics) {
    bool has_changed = false;
    for (const Landmarks::Brackets brackets : landmarks.blocks) {
        const auto shares_closer = [&](auto other) { return other.close == brackets.close; };
        const Token* const before = tokens.list.data();
        if (brackets.close >= TokenKind::FirstWord &&
            std::ranges::count_if(landmarks.blocks, shares_closer) == 1)
            balance_blocks(tokens, brackets, diagnostics);
        has_changed = has_changed || tokens.list.data() != before;
    }
    return has_changed;
}

} // namespace polyc::frontend
