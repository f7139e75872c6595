// Finds the brace that is missing or left over. Counting braces only blames the outermost block,
// at the end of the file; the indentation usually shows which one the programmer forgot.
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
              return token.kind == TokenKind::Invalid; // It may have swallowed a brace.
          })) {}

    std::vector<Token> run() {
        std::size_t line = 0;
        for (const Token& token : tokens_.list) {
            const std::size_t previous = std::exchange(line, tokens_.file.line_of(token.position));
            if (line != previous && token.kind != TokenKind::End && !begin_line(token))
                continue;
            if (token.kind == brackets_.open)
                blocks_.push_back({&token, indentation_});
            else if (token.kind == brackets_.close && !blocks_.empty())
                blocks_.pop_back();
            mended_.push_back(token);
        }
        return std::move(mended_);
    }

private:
    struct Block {
        const Token* opener;
        std::size_t indentation;
        bool has_indented_line = false; ///< Otherwise its layout says nothing.
    };

    /// Returns whether to keep the token.
    bool begin_line(const Token& token) {
        indentation_ = 0;
        for (const char byte : tokens_.file.line(tokens_.file.line_of(token.position))) {
            if (byte != ' ' && byte != '\t')
                break;
            indentation_ += byte == '\t' ? 8 - indentation_ % 8 : 1;
        }
        const bool is_closer = token.kind == brackets_.close;
        if (unclosed_ < 0 && is_closer && !blocks_.empty() &&
            indentation_ > blocks_.back().indentation) {
            if (!is_quiet_) {
                diagnostics_.error(token.position, Code::Syntax, "this {} closes no block",
                                   tokens_.describe(token));
            }
            ++unclosed_;
            return false;
        }
        while (unclosed_ > 0 && !blocks_.empty() && blocks_.back().has_indented_line &&
               indentation_ + (is_closer ? 1 : 0) <= blocks_.back().indentation)
            close_before(token);
        if (!blocks_.empty() && indentation_ > blocks_.back().indentation)
            blocks_.back().has_indented_line = true;
        return true;
    }

    void close_before(const Token& token) {
        const Token& opener = *blocks_.back().opener;
        if (!is_quiet_) {
            diagnostics_.error(opener.position, Code::UnclosedBlock, "this {} is never closed",
                               tokens_.describe(opener));
            diagnostics_.note(token.position, "by its indentation, the block ends before here");
        }
        mended_.push_back({token.position, 0, brackets_.close, 0});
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
    std::vector<Token> mended_;
};

} // namespace

void balance_blocks(Tokens& tokens, Landmarks::Brackets brackets, Diagnostics& diagnostics) {
    std::ptrdiff_t unclosed = 0;
    for (const Token& token : tokens.list)
        unclosed += token.kind == brackets.open ? 1 : token.kind == brackets.close ? -1 : 0;
    if (unclosed != 0)
        tokens.list = Balancer(tokens, brackets, unclosed, diagnostics).run();
}

} // namespace polyc::frontend
