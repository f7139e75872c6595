// Pico is a language of integers and functions, just large enough to show how a front-end plugs
// into polyc. These are its words, its own kinds of node and its three stages.
#pragma once

#include "frontends/common/frontend.hpp"

#include <array>

namespace pico {

using namespace polyc;
using namespace polyc::frontend;

inline constexpr auto vocabulary = std::to_array<std::string_view>(
    {"fun", "let", "if", "else", "while", "break", "return", "print", "read", "and",
     "or",  "not", "(",  ")",    "{",     "}",     ",",      ";",     "=",    "+",
     "-",   "*",   "/",  "%",    "==",    "!=",    "<",      "<=",    ">",    ">="});

struct Kind : frontend::Kind {
    enum : NodeKind { Discard = FirstOwn };
};
inline constexpr auto own_kinds = std::to_array<std::string_view>({"discard"});

void scan(Lexer& lexer);
void parse(Parser& parser);
checked::Tree check(const Tree& tree, const TranslationOptions& options, Diagnostics& diagnostics);

} // namespace pico
