// Matches the patterns of habits.cpp against tokens, and fills what they found into a spelling.
//
// A pattern is words with spaces between them. A plain word matches tokens that touch and spell it,
// in any letter case, so "++" is found whether a lexer makes one token of it or two. The others
// are:
//
//     $n  a name                    $e  an expression             $t  a type, in any language
//     $l  names, with commas ($n)   $*  any expressions ($e)      $k  a keyword of this language
//     $p  a name and its indices    $i  an integer ($e)           $o  one of + - * / %
//     $f  a function's name ($n)    $s  a string                  $$  the statement's end, not
//     taken
#pragma once

#include "frontends/common/ideas.hpp"
#include "frontends/common/token.hpp"

#include <map>
#include <optional>

namespace polyc::frontend {

/// Some neighbouring tokens of one list.
using TokenRun = std::span<const Token>;

struct Match {
    TokenRun tokens;
    std::map<char, TokenRun> parts; ///< By the letter in brackets above, or else their own.
    bool ends_statement = false;    ///< The pattern ends in `$$`.
    bool is_vague = false;          ///< The pattern starts with any name or expression.

    /// Whether a token is in a part other than the type, and so is not what the pattern is about.
    bool has_in_part(const Token* token) const;
};

std::optional<Match> match_pattern(std::string_view pattern, const Tokens& tokens, const Token* at);

/// The letter by which a spelling uses the part that a pattern calls `letter`.
char name_of_part(char letter);

/// `spelling` with its parts filled in, and their types and operators put in the language's words.
/// Gives nothing if a part is missing, or has a type that the language lacks.
std::optional<std::string> fill_in(std::string_view spelling, const Match& match,
                                   const Tokens& tokens);

/// The source from the first token to the last.
SourceRange range_of(TokenRun run);

/// Whether no space parts a token from the one after it.
bool touches_next(const Token* token);

/// Whether `word` is among `words`, which have spaces between them.
bool is_among(std::string_view word, std::string_view words);

} // namespace polyc::frontend
