// The state behind a grammar: the stack from which nodes are reduced into the tree, the limits on
// depth, and the reporting of and recovery from errors. Grammars use it through grammar.hpp.
#pragma once

#include "frontends/common/tree.hpp"
#include "support/diagnostics.hpp"

#include <optional>

namespace polyc::frontend {

/// How many nodes and brackets may be open at once. No construct takes ten for one level.
inline constexpr std::size_t max_parser_depth = 10'000;
/// Bounds every recursive walk over a tree. A chain of operators is as high as it is long.
inline constexpr std::size_t max_tree_height = 30'000;

/// The tokens by which the parser finds its feet after an error.
struct Landmarks {
    struct Brackets {
        TokenKind open;
        TokenKind close;
    };

    std::vector<TokenKind> terminators = {}; ///< End a statement.
    std::vector<Brackets> blocks = {};
    std::vector<TokenKind> continuers = {}; ///< Go on with a statement that seemed over: `else`.
};

/// A place where the grammar could not go on. A default one tests false.
struct Stumble {
    Position position = {};                 ///< Of the token that did not fit.
    Position shown = {};                    ///< Where to report it.
    std::size_t first = 0;                  ///< The index of the statement's first token.
    std::size_t at = 0;                     ///< The index of the token that did not fit.
    std::string wanted = {};                ///< Such as "an expression" or "';'".
    std::optional<std::size_t> opener = {}; ///< The index of a bracket that is left open.
    bool is_outermost = false;              ///< The statement is in no block.
    bool is_unclosed = false;               ///< All that is missing is the end of a block.

    explicit operator bool() const { return bool(position); }
};

/// Says what was expected, and what was found.
void report_stumble(const Tokens& tokens, const Stumble& stumble, Diagnostics& diagnostics);

class Parser {
public:
    /// Thrown when parsing cannot go on. The reason has been reported.
    struct Abandoned {};

    /// What to go back to when a statement fails.
    struct Checkpoint {
        const Token* start;
        std::size_t nodes;
        std::size_t operators;
        std::size_t open_blocks;
        std::size_t depth;
    };

    /// An operator that waits for its last operand.
    struct PendingOperator {
        const Token* token;
        NodeKind kind;
        std::uint8_t operand_count;
        std::uint8_t precedence;
    };

    Parser(Tokens& tokens, Tree& tree, bool strict, Diagnostics& diagnostics);

    /// Balances the blocks as their indentation suggests, and returns the tokens to parse.
    std::span<const Token> begin(Landmarks landmarks);
    /// Makes the `Program` node of all that was parsed, which should have reached the end.
    void finish(const Token* at);

    /// Makes this a trial, which takes the blocks as they are. It is abandoned at the first stumble
    /// from `position` on, which it keeps and does not report.
    void stop_at_stumble(Position position) { trial_start_ = position; }
    const Stumble& stumble() const { return stumble_; }
    const Landmarks& landmarks() const { return landmarks_; }

    bool is_strict() const { return strict_; }
    Diagnostics& diagnostics() const { return diagnostics_; }

    // Building the tree.
    std::size_t stack_size() const { return stack_.size(); }
    void drop_to(std::size_t size) { stack_.resize(size); }
    void leaf(NodeKind kind, const Token* token);
    /// Replaces the nodes from `first_child` up with one that has them as its children.
    /// `end` is the token after the new node. Without it, the node ends where its children do.
    void reduce(NodeKind kind, const Token* token, std::size_t first_child,
                const Token* end = nullptr);
    /// Moves the top node down to `place`.
    void sink(std::size_t place);
    std::vector<PendingOperator> operators;

    // Nesting.
    void descend(const Token* at) {
        if (++depth_ > max_parser_depth)
            abandon(at, "this is nested too deeply; up to 1,000 levels are always accepted");
    }
    void ascend() { --depth_; }
    void open(const Token* opener, TokenKind close) {
        descend(opener);
        append_blank(closers_) = close;
    }
    /// Takes the closing bracket. False if it is missing, and more than that is wrong.
    bool close(const Token* opener, const Token*& at, std::string_view closer) {
        const TokenKind wanted = closers_.back();
        closers_.pop_back();
        ascend();
        if (at->kind != wanted)
            return close_missing(opener, at, wanted, closer);
        ++at;
        return true;
    }

    // Errors.
    /// Whether this is the end of the file or of an open block.
    bool ends_list(const Token* at) const;
    Checkpoint checkpoint(const Token* at) const {
        return {at, stack_.size(), operators.size(), closers_.size(), depth_};
    }
    /// Reports that the statement at `start` needed `wanted` at `at`.
    void expected(const Token* start, const Token* at, std::string_view wanted);
    /// Reports an error, unless one has been reported at that token. Underlines up to `end`.
    bool error(const Token* at, Code code, std::string_view message, const Token* end = nullptr);
    /// Moves from a failure towards the end of its statement. Returns true at a block, which the
    /// caller should parse for its own errors before it calls `skip_after_block`.
    bool skip(const Token* start, const Token*& at);
    bool skip_after_block(const Token*& at);
    /// Leaves an `Error` node for the text from the checkpoint to `end`.
    void give_up(const Checkpoint& checkpoint, const Token* end);
    void restore(const Checkpoint& checkpoint);

private:
    std::uint32_t index_of(const Token* token) const {
        return static_cast<std::uint32_t>(token - tokens_.list.data());
    }
    [[noreturn]] void abandon(const Token* at, std::string_view message);
    bool close_missing(const Token* opener, const Token* at, TokenKind wanted,
                       std::string_view closer);
    bool opens_block(TokenKind kind) const;
    bool closes_block(TokenKind kind) const;
    bool begins_line(const Token* at) const;
    bool goes_on(const Token* at) const;
    bool skip_from(const Token*& at, int blocks, int parentheses);
    bool is_echo(const Token* start, const Token* at);
    bool claim(const Token* at);
    void stumble_on(Stumble stumble);

    Tokens& tokens_;
    Tree& tree_;
    bool strict_;
    Diagnostics& diagnostics_;
    Landmarks landmarks_;
    std::vector<NodeRecord> stack_;
    std::vector<TokenKind> closers_; ///< Of the brackets that are open.
    std::size_t depth_ = 0;
    Position trial_start_; ///< Nowhere, unless this is a trial.
    Stumble stumble_;
    const Token* last_error_ = nullptr;
    const Token* last_gap_end_ = nullptr;
    bool last_failed_at_once_ = false;
    bool was_cut_short_ = false;       ///< Recovery ended a statement whose `else` may yet come.
    const Token* unmatched_ = nullptr; ///< The bracket that the error being raised leaves open.
};

/// If blocks are opened more or less often than they are closed, reports those that indentation
/// shows to be at fault, and mends the tokens so that the rest of the file parses as was meant.
void balance_blocks(Tokens& tokens, Landmarks::Brackets brackets, Diagnostics& diagnostics);
/// Does so for each kind of block. Returns whether it changed the tokens.
bool balance_all_blocks(Tokens& tokens, const Landmarks& landmarks, Diagnostics& diagnostics);

} // namespace polyc::frontend
