// What an editor needs to know about a language's text, beyond the vocabulary of its lexer.
#pragma once

#include <algorithm>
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
    bool escapes_quotes = true;        ///< If false, a quote ends a string even after `escape`.
    /// At the end of a line, this makes the line go on, even inside a string.
    std::string_view continuation = {};
    bool strings_span_lines = false;
    bool has_characters = false; ///< A character may stand between single quotes.

    // The tokens around the arguments of a call.
    std::string_view arguments_start = "(";
    std::string_view arguments_end = ")";
    bool is_callee_last = false; ///< The function's name follows the arguments.
};

/// Whether `word` is in one of a lexicon's lists.
constexpr bool lists_word(std::string_view list, std::string_view word) {
    while (!list.empty()) {
        const std::string_view first = list.substr(0, list.find(' '));
        if (first == word)
            return true;
        list.remove_prefix(std::min(first.size() + 1, list.size()));
    }
    return false;
}

/// Whether a symbol of a vocabulary is a bracket or a separator, rather than an operator.
constexpr bool is_punctuation(std::string_view symbol) {
    return lists_word("( ) [ ] { } , ;", symbol);
}

} // namespace polyc
