#include "frontends/checked/tree.hpp"

#include "support/decoding.hpp"

namespace polyc::checked {

ExpressionId Tree::unconverted(ExpressionId id) const {
    while (const auto* conversion = expressions[id].as<Convert>())
        id = conversion->operand;
    return id;
}

ExpressionId Tree::root_name(ExpressionId place) const {
    const auto* cell = expressions[place].as<Index>();
    if (cell != nullptr && types.is_array(type_of(cell->base)))
        return root_name(cell->base);
    return expressions[place].is<Name>() ? place : ExpressionId();
}

SymbolId Tree::root_symbol(ExpressionId place) const {
    const ExpressionId name = root_name(place);
    return name ? expressions[name].as<Name>()->symbol : SymbolId();
}

ExpressionId Tree::initial_value(SymbolId variable) const {
    const StatementId id = symbols[variable].declaration;
    const Declare* declaration = id ? statements[id].as<Declare>() : nullptr;
    return declaration != nullptr ? declaration->value : ExpressionId();
}

const std::string* Tree::literal_text(ExpressionId id) const {
    const auto* literal = expressions[id].as<Text>();
    return literal != nullptr ? &texts[literal->bytes] : nullptr;
}

bool Tree::is_external(const Symbol& symbol) const {
    if (symbol.kind == SymbolKind::Function)
        return !symbol.function || !functions[symbol.function].body;
    return symbol.linkage == ir::Linkage::External;
}

bool Tree::is_elastic(SymbolId variable) const {
    if (!types.is_buffer(symbols[variable].type))
        return false;
    const ExpressionId value = initial_value(variable);
    return value && !expressions[value].is<Text>();
}

std::int64_t buffer_length(std::string_view text) {
    std::int64_t count = 0;
    for (std::size_t at = 0; at < text.size(); ++count) {
        const std::size_t limit = std::min(at + 4, text.size());
        for (++at; at < limit && !starts_character(text[at]);)
            ++at;
    }
    return count;
}

} // namespace polyc::checked
