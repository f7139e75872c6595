// The category of each token, by which an editor colours it. A syntax file cannot tell a parameter
// from a function, but the checked tree can.
#include "tools/lsp/features.hpp"

#include <algorithm>

namespace polyc::lsp {
namespace {

/// Nothing for names, punctuation and layout.
std::optional<Category> category_of(const Analysis& analysis, const Token& token) {
    if (token.kind == TokenKind::Integer || token.kind == TokenKind::Real)
        return Category::Number;
    if (token.kind == TokenKind::String || token.kind == TokenKind::Character)
        return Category::String;
    if (token.kind < TokenKind::FirstWord)
        return std::nullopt;
    const std::string_view word = analysis.text(&token);
    if (analysis.lexed()->category(token) == "keyword")
        return lists_word(analysis.lexicon().types, word) ? Category::Type : Category::Keyword;
    return is_punctuation(word) ? std::nullopt : std::optional(Category::Operator);
}

} // namespace

Category category_of(const checked::Tree& tree, checked::SymbolId symbol) {
    if (tree[symbol].kind == checked::SymbolKind::Parameter)
        return Category::Parameter;
    const bool is_function = tree[symbol].kind == checked::SymbolKind::Function;
    return is_function || function_of(tree, symbol) ? Category::Function : Category::Variable;
}

std::vector<Colour> colours_of(const Analysis& analysis) {
    std::vector<Colour> colours;
    for (const Occurrence& name : analysis.occurrences()) {
        if (name.symbol)
            colours.push_back({name.range, category_of(*analysis.tree(), name.symbol), name.role});
        else if (name.definition)
            colours.push_back(
                {name.range, name.is_lost ? Category::Variable : Category::Label, name.role});
    }
    for (const vm::Outline::Mnemonic& mnemonic : analysis.vm_outline().mnemonics)
        colours.push_back({mnemonic.range, Category::Keyword});
    if (const frontend::Tokens* lexed = analysis.lexed()) {
        for (const Token& token : lexed->list) {
            if (const std::optional<Category> category = category_of(analysis, token))
                colours.push_back({range_of(token), *category});
        }
        for (const SourceRange comment : lexed->comments)
            colours.push_back({comment, Category::Comment});
    }
    // A keyword that names a function, as Ç's `mainha` does, is here twice. The name wins.
    const auto start = [](const Colour& colour) { return colour.range.start; };
    std::ranges::stable_sort(colours, {}, start);
    const auto coincide = [&](const Colour& one, const Colour& other) {
        return start(one) == start(other);
    };
    colours.erase(std::unique(colours.begin(), colours.end(), coincide), colours.end());
    return colours;
}

} // namespace polyc::lsp
