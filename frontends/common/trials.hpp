// Tells whether a change to the tokens would help, by parsing them again with it. So every repair
// that polyc suggests has been held to the language's own grammar.
#pragma once

#include "frontends/common/frontend.hpp"
#include "frontends/common/parser.hpp"
#include "frontends/common/patterns.hpp"

namespace polyc::frontend {

/// Puts `tokens` in the place of `old`, which may be empty.
struct Edit {
    TokenRun old;
    std::vector<Token> tokens;
};

/// What an edit does about a stumble.
enum class Effect : std::uint8_t {
    None,
    Progress, ///< The parser gets further, though not through the line.
    Cure,
};

class Trials {
public:
    Trials(const Stages& stages, const Tokens& tokens);

    /// The first stumble at or after `from`, if the edit were made. It tests false if there is
    /// none.
    Stumble parse(const Edit& edit, Position from);
    /// What an edit does about a stumble at `at`.
    Effect effect(const Edit& edit, const Token* at);

    /// An edit that puts the tokens of `text` in the place of `old`. Only their kinds are right.
    Edit rewrite(TokenRun old, std::string_view text) const;
    /// A word of the language that the source does not have, to stand in for `range`.
    Token make_word(std::string_view word, SourceRange range) const;

    /// Each trial reads the file from its start, so their total work is bounded.
    bool are_spent() const { return work_left_ == 0; }

private:
    const Stages& stages_;
    const Tokens& tokens_;
    Tokens edited_;
    std::size_t work_left_ = 4'000'000; ///< In tokens.
};

} // namespace polyc::frontend
