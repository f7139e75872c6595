#include "tools/lsp/analysis.hpp"

#include "tools/lsp/names.hpp"

#include <algorithm>
#include <cctype>

namespace polyc::lsp {
namespace {

/// The parser stops at the limit, and leaves no tree. So it is well above the command line's.
constexpr std::size_t max_errors = 500;

CompileOptions for_editing(CompileOptions options) {
    options.front_end.keeps_checked_tree = true;
    options.front_end.keeps_tokens = true;
    options.max_errors = max_errors;
    return options;
}

bool is_written(const Token& token) {
    return !token.is_layout() && token.length > 0;
}

} // namespace

Analysis::Analysis(const LanguageList& languages, const Language& language, CompileOptions options,
                   std::string text)
    : compilation_(languages, for_editing(std::move(options))),
      unit_(compilation_.add("this file", std::move(text), language)) {}

Analysis::Analysis(const Analysis& model, std::string text)
    : Analysis(model.compilation_.languages, model.language(), model.compilation_.options,
               std::move(text)) {}

const Lexicon& Analysis::lexicon() const {
    static constexpr Lexicon usual;
    return language().lexicon != nullptr ? *language().lexicon : usual;
}

const vm::Outline& Analysis::vm_outline() const {
    if (!vm_outline_) {
        vm_outline_ = is_vm_code(language()) ? vm::outline(file(), compilation_.options.dialect)
                                             : vm::Outline();
    }
    return *vm_outline_;
}

std::string_view Analysis::text(SourceRange range) const {
    return file().text().substr(file().offset_of(range.start),
                                range.end.offset - range.start.offset);
}

std::string_view Analysis::text(const Token* token) const {
    return token != nullptr ? lexed()->text(*token) : "";
}

const Token* Analysis::token_before(Position position) const {
    const std::vector<Token>& tokens = lexed()->list;
    const auto after = std::ranges::lower_bound(tokens, position, {}, &Token::position);
    const auto found = std::find_if(std::reverse_iterator(after), tokens.rend(), is_written);
    return found != tokens.rend() ? &*found : nullptr;
}

const Token* Analysis::token_from(Position position) const {
    const std::vector<Token>& tokens = lexed()->list;
    const auto after = std::ranges::lower_bound(tokens, position, {}, &Token::position);
    const auto found = std::find_if(after, tokens.end(), is_written);
    return found != tokens.end() ? &*found : nullptr;
}

bool Analysis::is_in_names(char byte) const {
    return std::isalnum(static_cast<unsigned char>(byte)) != 0 ||
           lexicon().name_marks.find(byte) != std::string_view::npos;
}

SourceRange Analysis::word_before(Position position) const {
    std::size_t start = file().offset_of(position);
    while (start > 0 && is_in_names(file().text()[start - 1]))
        --start;
    return {file().position_at(start), position};
}

SourceRange Analysis::word_from(Position position) const {
    std::size_t end = file().offset_of(position);
    while (end < file().text().size() && is_in_names(file().text()[end]))
        ++end;
    return {position, file().position_at(end)};
}

const std::vector<Occurrence>& Analysis::occurrences() const {
    if (!occurrences_)
        occurrences_ = find_occurrences(*this);
    return *occurrences_;
}

const Occurrence* Analysis::occurrence_at(Position cursor) const {
    const std::vector<Occurrence>& all = occurrences();
    const auto found = std::ranges::lower_bound(all, cursor, {},
                                                [](const Occurrence& it) { return it.range.end; });
    return found != all.end() && touches(found->range, cursor) ? &*found : nullptr;
}

std::vector<Occurrence> Analysis::occurrences_of(const Occurrence& name) const {
    std::vector<Occurrence> found;
    for (const Occurrence& other : occurrences()) {
        if (name.definition && other.definition == name.definition)
            found.push_back(other);
    }
    return found;
}

} // namespace polyc::lsp
