#include "tools/lsp/declarations.hpp"

#include <algorithm>

namespace polyc::lsp {
namespace {

using checked::FunctionId;
using checked::SymbolId;

/// Some tokens, with one space wherever anything stood between two of them.
class Quotation {
public:
    Quotation(const Analysis& analysis, SourceRange range, std::size_t limit = SIZE_MAX) {
        const Token* token = analysis.token_from(range.start);
        for (; token != nullptr && token->end() <= range.end;
             token = analysis.token_from(token->end())) {
            if (text_.size() > limit) {
                text_ += " …";
                break;
            }
            if (!words_.empty() && words_.back().token->end() < token->position)
                text_ += ' ';
            words_.push_back({token, analysis.text(token), text_.size()});
            text_ += analysis.text(token);
        }
    }

    const std::string& text() const { return text_; }

    /// Parts the text at the first separator after each parameter's name. Any before the name
    /// belongs to its type, as in MML's `int<int, int> f`.
    std::vector<Heading::Part> parameters(const checked::Tree& tree,
                                          const checked::Function& function) const {
        std::vector<Heading::Part> parts;
        std::size_t first = 0;
        for (const SymbolId parameter : function.parameters) {
            const std::size_t name = index_of(tree[parameter].position);
            if (name == words_.size())
                break;
            if (parts.empty())
                first = start_of_parameters(index_of(function.position), name);
            const std::size_t separator = next_separator(name);
            const Word& last = words_[separator < words_.size() ? separator - 1 : name];
            parts.push_back({words_[std::min(first, name)].offset, last.offset + last.text.size()});
            first = separator + 1;
        }
        return parts;
    }

private:
    struct Word {
        const Token* token;
        std::string_view text;
        std::size_t offset; ///< Where it is in the quotation.
    };

    std::size_t index_of(Position position) const {
        const auto start = [](const Word& word) { return word.token->position; };
        return std::ranges::lower_bound(words_, position, {}, start) - words_.begin();
    }

    /// After the nearest parenthesis, or else after the word that follows the function's name.
    std::size_t start_of_parameters(std::size_t function_name, std::size_t first_name) const {
        for (std::size_t at = first_name; at > 0; --at) {
            if (words_[at - 1].text == "(")
                return at;
        }
        return function_name + 2;
    }

    std::size_t next_separator(std::size_t at) const {
        while (at < words_.size() && words_[at].text != "," && words_[at].text != ";" &&
               words_[at].text != ")")
            ++at;
        return at;
    }

    std::string text_;
    std::vector<Word> words_;
};

Position end_of_heading(const checked::Tree& tree, const checked::Function& function) {
    if (!function.body)
        return function.range.end;
    // A body that has no brackets of its own takes the range of the whole function.
    const Position body = tree[function.body].range.start;
    return body > function.position ? body
                                    : range_from(function.position, function.name.size()).end;
}

Heading heading_from(const Analysis& analysis, Position start, FunctionId id) {
    const checked::Tree& tree = *analysis.tree();
    const Quotation quotation(analysis, {start, end_of_heading(tree, tree[id])});
    return {quotation.text(), quotation.parameters(tree, tree[id])};
}

/// Where a list shares one keyword, as `VAR a, b;` does, the keyword is not in the range of any
/// one declaration. The rest of the line then says what is being declared.
SourceRange variable_range(const Analysis& analysis, const checked::Symbol& symbol) {
    const SourceRange range =
        symbol.declaration ? (*analysis.tree())[symbol.declaration].range : symbol.name_range();
    if (range.start != symbol.position)
        return range;
    const SourceFile& file = analysis.file();
    const std::string_view line = file.line(file.line_of(range.start));
    const Position start = file.position_at(line.data() - file.text().data());
    return line.size() <= longest_quotation ? range_from(start, line.size()) : range;
}

std::string_view trimmed(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
    return text.substr(0, text.find_last_not_of(" \t\n") + 1);
}

/// Also drops what repeats the last character of the mark, as in `///` and in a margin of stars.
std::string_view without_mark(std::string_view line, std::string_view mark) {
    line = trimmed(line);
    if (line.starts_with(mark))
        line.remove_prefix(mark.size());
    while (!mark.empty() && line.starts_with(mark.back()))
        line.remove_prefix(1);
    return trimmed(line);
}

void append_comment(std::string& text, std::string_view comment, const Lexicon& lexicon) {
    const bool is_block =
        !lexicon.comment_start.empty() && comment.starts_with(lexicon.comment_start);
    if (is_block && comment.ends_with(lexicon.comment_end))
        comment.remove_suffix(lexicon.comment_end.size());
    while (!comment.empty()) {
        const std::string_view line = comment.substr(0, comment.find('\n'));
        text += without_mark(line, is_block ? lexicon.comment_start : lexicon.line_comment);
        text += '\n';
        comment.remove_prefix(std::min(line.size() + 1, comment.size()));
    }
}

/// Variables that are declared together have a statement each, and the first has the comment.
SourceRange comments_of(const checked::Tree& tree, checked::StatementId id) {
    const Position start = tree[id].range.start;
    while (!tree[id].comments && id.index > 0 &&
           tree[checked::StatementId(id.index - 1)].range.start == start)
        id = checked::StatementId(id.index - 1);
    return tree[id].comments;
}

} // namespace

FunctionId function_of(const checked::Tree& tree, SymbolId symbol) {
    if (tree[symbol].kind != checked::SymbolKind::Variable)
        return tree[symbol].function;
    const checked::ExpressionId value = tree.initial_value(symbol);
    const auto* lambda = value ? tree[tree.unconverted(value)].as<checked::Lambda>() : nullptr;
    return lambda != nullptr ? lambda->function : FunctionId();
}

Heading heading_of(const Analysis& analysis, FunctionId function) {
    const checked::Tree& tree = *analysis.tree();
    for (const SymbolId symbol : tree.symbols.ids()) {
        if (function_of(tree, symbol) == function)
            return heading_of(analysis, symbol);
    }
    return heading_from(analysis, tree[function].range.start, function);
}

Heading heading_of(const Analysis& analysis, SymbolId symbol) {
    const checked::Tree& tree = *analysis.tree();
    const checked::Symbol& declared = tree[symbol];
    if (declared.kind == checked::SymbolKind::Parameter)
        return heading_of(analysis, declared.owner);
    if (const FunctionId function = function_of(tree, symbol); function && declared.declaration)
        return heading_from(analysis, tree[declared.declaration].range.start, function);
    return {Quotation(analysis, variable_range(analysis, declared), longest_quotation).text()};
}

std::string comment_of(const Analysis& analysis, SymbolId symbol) {
    const checked::Tree& tree = *analysis.tree();
    if (!tree[symbol].declaration)
        return {};
    const SourceRange wanted = comments_of(tree, tree[symbol].declaration);
    const std::vector<SourceRange>& comments = analysis.lexed()->comments;
    std::string text;
    for (auto comment = std::ranges::lower_bound(comments, wanted.start, {}, &SourceRange::start);
         comment != comments.end() && comment->end <= wanted.end; ++comment)
        append_comment(text, analysis.text(*comment), analysis.lexicon());
    return std::string(trimmed(text));
}

std::string spell_type(const checked::Tree& tree, SymbolId symbol) {
    return tree[symbol].type == checked::error_type ? "" : tree.spell(tree[symbol].type);
}

} // namespace polyc::lsp
