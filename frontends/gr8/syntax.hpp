// GR8's words, and the stages that turn its text into the tree of frontends/ist.
#pragma once

#include "frontends/common/frontend.hpp"
#include "frontends/ist/syntax.hpp"

namespace polyc::gr8 {

inline constexpr auto vocabulary = std::to_array<std::string_view>({
    "small",    "huge",   "news",   "fake",      "initially", "null",  "use",
    "public",   "define", "on",     "procedure", "function",  "as",    "do",
    "uses",     "for",    "return", "plus",      "minus",     "times", "over",
    "modulus",  "not",    "and",    "or",        "assign",    "to",    "cell",
    "at",       "above",  "below",  "equals",    "input",     "if",    "objects",
    "then",     "elsif",  "else",   "stop",      "again",     "post",  "tweet",
    "sweeping", "from",   "by",     "(",         ")",         ",",     "?",
});

extern const frontend::Phrasebook phrasebook;

void scan(frontend::Lexer& lexer);
void parse(frontend::Parser& parser);

} // namespace polyc::gr8
