#include "frontends/lowering/buffers.hpp"

#include "support/decoding.hpp"

#include <algorithm>

namespace polyc::lowering {
namespace {

constexpr std::int64_t widest_character = 4;

std::int64_t widest_character_in(std::string_view text) {
    std::int64_t widest = 1;
    std::int64_t width = 0;
    for (const char byte : text) {
        width = starts_character(byte) ? 1 : width + 1;
        widest = std::max(widest, width);
    }
    return std::min(widest, widest_character);
}

bool reads_text(const Expression& expression) {
    return expression.is<Read>() && expression.type == string_type;
}

} // namespace

Buffers::Buffers(const Tree& tree) : tree_(tree) {
    bool has_buffers = false;
    for (const TypeId type : tree.types.ids()) {
        if (tree.types.is_buffer(type)) {
            has_buffers = true;
            longest_text_ = std::max(longest_text_, tree.types[type].length);
        }
    }
    if (!has_buffers)
        return;

    // Text comes only from literals and from the input, so most programs need a byte a character.
    if (std::ranges::any_of(tree.expressions, reads_text))
        character_width_ = widest_character;
    for (const std::string& text : tree.texts) {
        longest_text_ = std::max(longest_text_, buffer_length(text));
        character_width_ = std::max(character_width_, widest_character_in(text));
    }
    for (const SymbolId id : tree.symbols.ids()) {
        if (tree[id].kind == SymbolKind::Parameter && holds_text(id) && is_assigned(id))
            are_parameters_changed_ = true;
    }
}

std::int64_t Buffers::result_capacity(TypeId buffer) const {
    const std::int64_t capacity = tree_.types[buffer].length;
    return capacity == unknown_length ? longest_text_ : capacity;
}

bool Buffers::holds_text(SymbolId variable) const {
    return tree_.types.is_buffer(tree_.types.cell(tree_[variable].type));
}

bool Buffers::has_varying_capacity(SymbolId variable) const {
    if (!holds_text(variable))
        return false;
    const std::int64_t capacity = tree_.types[tree_.types.cell(tree_[variable].type)].length;
    return tree_[variable].kind == SymbolKind::Parameter ||
           (tree_.is_elastic(variable) && capacity != longest_text_);
}

bool Buffers::is_constant(SymbolId variable) const {
    return tree_.types.is_buffer(tree_[variable].type) && !are_parameters_changed_ &&
           !tree_.is_elastic(variable) && !is_assigned(variable);
}

bool Buffers::is_assigned(SymbolId variable) const {
    return std::ranges::any_of(tree_[variable].uses, [&](ExpressionId use) {
        return tree_[use].as<Name>()->access == Access::Write;
    });
}

} // namespace polyc::lowering
