// One version of the program that is being reduced: its text, its tokens and its checked tree.
// The tree says what to change, and the change is made on the text, so no language needs a printer.
#pragma once

#include "compiler/compilation.hpp"
#include "frontends/checked/tree.hpp"

namespace polyc::reducer {

/// A program with its standard input.
struct Example {
    std::string source;
    std::string input = {};
};

/// The tokens from `first` up to, but not including, `end`.
struct Span {
    std::size_t first = 0;
    std::size_t end = 0;

    std::size_t size() const { return end - first; }
    bool contains(Span other) const { return first <= other.first && other.end <= end; }
};

/// Puts a text in place of some tokens. Its later lines are indented as the line that it lands on.
struct Splice {
    Span span;
    std::string text = {};
};

struct Edit {
    std::vector<Splice> splices; ///< One that lies inside another is ignored.
    std::optional<std::string> input = {};
};

class Draft {
public:
    /// Those that stand for line ends and indentation are left out.
    struct Token {
        std::string_view kind;
        std::string_view text;
        std::size_t offset;
    };

    /// The program is in the first of `languages`, which must outlive the draft.
    Draft(const LanguageList& languages, const std::string& name, Example example, bool strict);

    bool is_valid() const { return !compilation.diagnostics.has_errors(); }
    std::string_view text() const { return file_->text(); }
    Example example() const { return {std::string(text()), input}; }
    /// Empty for a language that builds no checked tree.
    const checked::Tree& tree() const { return *tree_; }

    /// The text of a token, or nothing past either end.
    std::string_view word(std::size_t token) const {
        return token < tokens.size() ? tokens[token].text : "";
    }
    /// The white space and comments before a token, or after the last one.
    std::string_view gap_before(std::size_t token) const;
    std::size_t token_at(Position position) const;
    Span span_of(SourceRange range) const { return {token_at(range.start), token_at(range.end)}; }
    Span span_of(checked::ExpressionId id) const { return span_of(tree()[id].range); }
    Span span_of(checked::StatementId id) const { return span_of(tree()[id]); }
    Span span_of(const checked::Statement& statement) const;
    /// Whether the span closes just the brackets that it opens.
    bool is_balanced(Span span) const;
    bool is_parenthesised(Span span) const;

    /// The text of a span, after any splices, in the form that another splice takes.
    std::string text_of(Span span, std::vector<Splice> splices = {}) const;
    /// The text of an expression, in parentheses unless it can stand beside any operator.
    std::string operand_text(checked::ExpressionId id, std::vector<Splice> splices = {}) const;
    Example after(const Edit& edit) const;

    Compilation compilation;
    std::vector<Token> tokens;
    std::string input;

private:
    std::string spliced(Span span, std::vector<Splice> splices) const;
    std::string_view gap_in_place_of(Span deleted) const;
    std::string_view indentation_at(std::size_t token) const;

    const SourceFile* file_ = nullptr;
    std::shared_ptr<const checked::Tree> tree_;
};

/// Whether a character may be part of a name or a number.
bool is_word_character(char character);

} // namespace polyc::reducer
