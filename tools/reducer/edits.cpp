#include "tools/reducer/edits.hpp"

#include "frontends/checked/constants.hpp"

namespace polyc::reducer {

using namespace checked;

Phrases::Phrases(const Draft& draft) {
    const Tree& tree = draft.tree();
    for (const Statement& statement : tree.statements) {
        const Span whole = draft.span_of(statement);
        if (statement.is<If>())
            if_word = draft.word(whole.first);
        if (const auto* printing = statement.as<Print>(); printing != nullptr && !around_printed) {
            const std::size_t first = draft.span_of(printing->values.front()).first;
            std::string before = draft.text_of({whole.first, first});
            if (!before.empty() && is_word_character(before.back()))
                before += ' ';
            around_printed = {
                before, draft.text_of({draft.span_of(printing->values.back()).end, whole.end})};
        }
    }
    for (const Expression& expression : tree.expressions) {
        const auto* unary = expression.as<Unary>();
        const auto* binary = expression.as<Binary>();
        if ((unary != nullptr && unary->operation == Operation::Negate) ||
            (binary != nullptr && binary->operation == Operation::Subtract))
            minus = draft.word(draft.token_at(expression.position));
    }
    if (is_word_character(minus.back()))
        minus += ' ';
}

std::string Phrases::print(const std::string& expression) const {
    return around_printed ? around_printed->first + expression + around_printed->second : "";
}

std::string Phrases::number(std::int64_t value) const {
    const std::string digits = std::to_string(value);
    return value < 0 ? fmt::format("({}{})", minus, digits.substr(1)) : digits;
}

std::vector<std::int64_t> Material::values_of(ExpressionId id) const {
    const Expression& expression = tree[id];
    if (expression.type != integer_type && expression.type != long_type)
        return {};
    if (const std::optional<std::int64_t> value = evaluate(tree, id))
        return {*value};
    const auto found = seen.find(expression.position);
    return found == seen.end() ? std::vector<std::int64_t>() : found->second;
}

} // namespace polyc::reducer
