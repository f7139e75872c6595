// MML's words, and the stages that turn its text into the tree of frontends/ist.
#pragma once

#include "frontends/common/frontend.hpp"
#include "frontends/ist/syntax.hpp"

namespace polyc::mml {

inline constexpr auto vocabulary = std::to_array<std::string_view>({
    "int",  "double", "string", "void", "foreign", "forward", "public", "auto",   "if",    "elif",
    "else", "while",  "stop",   "next", "return",  "input",   "null",   "sizeof", "begin", "end",
    "(",    ")",      "[",      "]",    "{",       "}",       ",",      ";",      "!",     "!!",
    "->",   "@",      "?",      "+",    "-",       "*",       "/",      "%",      "<",     ">",
    "<=",   ">=",     "==",     "!=",   "~",       "&&",      "||",     "=",
});

extern const frontend::Phrasebook phrasebook;

void scan(frontend::Lexer& lexer);
void parse(frontend::Parser& parser);

} // namespace polyc::mml
