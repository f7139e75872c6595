// Edits that need no tree. They catch what only one language has, such as an optional keyword.
#include "tools/reducer/edits.hpp"
#include "tools/suites/difference.hpp"

#include <bit>
#include <cstdlib>
#include <map>
#include <set>

namespace polyc::reducer {
namespace {

/// Each edit holds a copy of the input, so a long input is first cut only into so many parts.
constexpr std::size_t finest_share = 256;

/// A few likely ones, since stepping down to the least number that fails could take very long.
std::set<std::uint64_t> smaller_numbers(std::uint64_t value) {
    std::set<std::uint64_t> numbers = {0,      1,          2,         256,
                                       65'536, value / 10, value / 2, std::bit_floor(value)};
    if (value <= 16)
        numbers.insert(value - 1);
    numbers.erase(numbers.lower_bound(value), numbers.end());
    return numbers;
}

std::vector<std::string> simpler_literals(const Draft::Token& token) {
    const std::string text(token.text);
    if (token.kind == "real")
        return {"1", "1.0", "0.5"};
    if (token.kind == "character")
        return {"0"};
    if (token.kind == "string" && text.size() > 3) {
        const std::size_t half = text.size() / 2;
        return {text.front() + ('a' + text.substr(text.size() - 1)),
                text.substr(0, half) + text.back(), text.front() + text.substr(half)};
    }
    std::vector<std::string> simpler;
    if (token.kind == "integer") {
        for (const std::uint64_t number : smaller_numbers(std::strtoull(text.c_str(), nullptr, 0)))
            simpler.push_back(std::to_string(number));
    }
    return simpler;
}

/// Proposes to delete each half of a part of the input, each quarter, and so on.
void add_input_runs(const std::string& input, std::span<const std::string_view> lines,
                    Edits& edits) {
    const auto with = [&](std::string_view text) {
        const std::size_t start = lines.front().data() - input.data();
        const std::size_t end = lines.back().data() + lines.back().size() - input.data();
        edits.push_back({{}, std::string(input).replace(start, end - start, text)});
    };
    with("");
    if (lines.size() == 1) {
        with("0\n");
        with("1\n");
    } else if (lines.size() * finest_share > input.size()) {
        add_input_runs(input, lines.first(lines.size() / 2), edits);
        add_input_runs(input, lines.subspan(lines.size() / 2), edits);
    }
}

} // namespace

Edits delete_tokens(const Material& material) {
    const Draft& draft = material.draft;
    // Without a tree this pass has all the work, and so must be able to take whole statements.
    const std::size_t longest = material.tree.statements.empty() ? 40 : 5;
    // polyc needs no `public` before the main function's name, but another compiler may.
    const checked::Tree& tree = material.tree;
    const Span header =
        tree.main
            ? draft.span_of(SourceRange{tree[tree.main].range.start, tree[tree.main].position})
            : Span();
    Edits edits;
    for (std::size_t first = 0; first < draft.tokens.size(); ++first) {
        for (std::size_t end = first + 1; end <= std::min(first + longest, draft.tokens.size());
             ++end) {
            if (draft.is_balanced({first, end}) && !header.contains({first, end}))
                edits.push_back({{{{first, end}}}});
        }
    }
    return edits;
}

Edits simplify_literals(const Material& material) {
    const std::vector<Draft::Token>& tokens = material.draft.tokens;
    Edits edits;
    // Equal literals may have to stay equal, so they are also changed all at once.
    std::map<std::pair<std::string_view, std::string>, Edit> together;
    for (std::size_t token = 0; token < tokens.size(); ++token) {
        for (const std::string& simpler : simpler_literals(tokens[token])) {
            const Splice splice = {{token, token + 1}, simpler};
            edits.push_back({{splice}});
            together[{tokens[token].text, simpler}].splices.push_back(splice);
        }
    }
    for (auto& [change, edit] : together) {
        if (edit.splices.size() > 1)
            edits.push_back(std::move(edit));
    }
    return edits;
}

Edits shorten_input(const Material& material) {
    Edits edits;
    const std::string& input = material.draft.input;
    if (!input.empty())
        add_input_runs(input, suites::lines_of(input), edits);
    return edits;
}

} // namespace polyc::reducer
