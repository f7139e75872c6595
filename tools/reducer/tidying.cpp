// Makes a reduced program pleasant to read.
#include "tools/reducer/edits.hpp"

#include <map>
#include <set>

namespace polyc::reducer {
namespace {

using namespace checked;

/// The tokens that begin a variable of a list, and so belong on the line before.
std::set<std::size_t> list_items(const Draft& draft) {
    std::set<std::size_t> items;
    for (const Statement& statement : draft.tree().statements) {
        const std::size_t first = draft.token_at(statement.range.start);
        if (statement.is<Declare>() && draft.tokens[first].kind == "name")
            items.insert(first);
    }
    return items;
}

/// The tokens that follow a minus sign which is not a subtraction.
std::set<std::size_t> negated_tokens(const Draft& draft) {
    std::set<std::size_t> negated;
    for (const Expression& expression : draft.tree().expressions) {
        const std::size_t sign = draft.token_at(expression.position);
        if (expression.is<Unary>() && draft.word(sign) == "-" && draft.word(sign + 1) != "-")
            negated.insert(sign + 1);
    }
    return negated;
}

/// A blank line stays only before a line that is not indented.
std::string tidy_gap(std::string_view gap, bool joins) {
    const std::size_t last_line = gap.rfind('\n');
    if (last_line == std::string_view::npos || joins)
        return gap.empty() ? "" : " ";
    const std::string_view line = gap.substr(last_line + 1);
    const std::string_view indentation = line.substr(0, line.find_first_not_of(" \t"));
    const bool keeps_blank_line = indentation.empty() && gap.find("\n\n") != std::string_view::npos;
    return (keeps_blank_line ? "\n\n" : "\n") + std::string(indentation);
}

/// The letters, then each letter twice, and so on.
std::string nth_name(std::string_view letters, std::size_t number) {
    std::string name(1 + number / letters.size(), letters[number % letters.size()]);
    return name;
}

} // namespace

Example tidy_layout(const Draft& draft) {
    const std::set<std::size_t> items = list_items(draft);
    const std::set<std::size_t> negated = negated_tokens(draft);
    std::string text(draft.word(0));
    for (std::size_t token = 1; token < draft.tokens.size(); ++token) {
        const bool is_empty_block = draft.word(token - 1) == "{" && draft.word(token) == "}";
        if (!is_empty_block && !negated.contains(token))
            text += tidy_gap(draft.gap_before(token), items.contains(token));
        text += draft.word(token);
    }
    return {text + '\n', draft.input};
}

Example shorten_names(const Draft& draft) {
    const Tree& tree = draft.tree();
    std::map<std::string_view, std::string> names;
    std::size_t functions = 0;
    std::size_t variables = 0;
    for (const Symbol& symbol : tree.symbols) {
        if (symbol.is_main || symbol.linkage == ir::Linkage::External ||
            names.contains(symbol.name))
            continue;
        // No language has one of these letters as a keyword.
        names[symbol.name] = tree.types.is_function(symbol.type)
                                 ? nth_name("fgh", functions++)
                                 : nth_name("abcdijkmnpqrstuvwxyz", variables++);
    }
    Edit edit;
    for (std::size_t token = 0; token < draft.tokens.size(); ++token) {
        if (const auto found = names.find(draft.word(token)); found != names.end())
            edit.splices.push_back({{token, token + 1}, found->second});
    }
    return draft.after(edit);
}

} // namespace polyc::reducer
