// What an editor needs to know about a language's text, beyond the vocabulary of its lexer.
#pragma once

#include <string_view>

namespace polyc {

/// The syntax files of the editors are made from this, and the language server reads it too.
struct Lexicon {
    // These three sort the keywords, for their colours. Spaces stand between the words.
    std::string_view types = {};
    std::string_view constants = {};
    std::string_view operators = {};

    std::string_view line_comment = {};  ///< Starts a comment that ends with its line.
    std::string_view comment_start = {}; ///< Starts a comment that `comment_end` ends.
    std::string_view comment_end = {};
    bool comments_nest = false;

    std::string_view name_marks = "_"; ///< What a name may hold besides letters and digits.
    std::string_view escape = {};      ///< Starts an escape sequence in a string.
    /// At the end of a line, this makes the line go on, even inside a string.
    std::string_view continuation = {};
    bool strings_span_lines = false;
    bool has_characters = false; ///< A character may stand between single quotes.

    // The tokens around the arguments of a call.
    std::string_view arguments_start = "(";
    std::string_view arguments_end = ")";
    bool is_callee_last = false; ///< The function's name follows the arguments.
};

} // namespace polyc
