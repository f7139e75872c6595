#include "support/spelling.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <map>

namespace polyc {
namespace {

/// Nobody mistypes a longer word, and the distance is quadratic in the length.
constexpr std::size_t longest_word = 48;

bool same_letter(unsigned char a, unsigned char b) {
    return std::tolower(a) == std::tolower(b);
}

/// Optimal string alignment distance: insertions, deletions, replacements and swaps of
/// neighbours. Letter case is free.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::array<std::array<std::size_t, longest_word + 1>, longest_word + 1> cost;
    for (std::size_t i = 0; i <= a.size(); ++i)
        cost[i][0] = i;
    for (std::size_t j = 0; j <= b.size(); ++j)
        cost[0][j] = j;
    for (std::size_t i = 1; i <= a.size(); ++i) {
        for (std::size_t j = 1; j <= b.size(); ++j) {
            const std::size_t replace =
                cost[i - 1][j - 1] + (same_letter(a[i - 1], b[j - 1]) ? 0 : 1);
            cost[i][j] = std::min({replace, cost[i - 1][j] + 1, cost[i][j - 1] + 1});
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[a.size()][b.size()];
}

} // namespace

std::vector<std::string_view>
near_words(std::string_view word, std::span<const std::string_view> candidates, std::size_t slack) {
    const std::size_t too_far = (word.size() < 3 ? 1 : word.size() < 6 ? 2 : 3) + slack;
    std::multimap<std::size_t, std::string_view> by_distance;
    for (const std::string_view candidate : candidates) {
        const std::size_t longer = std::max(word.size(), candidate.size());
        const std::size_t shorter = std::min(word.size(), candidate.size());
        if (candidate == word || longer > longest_word || longer - shorter >= too_far)
            continue;
        if (const std::size_t distance = edit_distance(word, candidate); distance < too_far)
            by_distance.emplace(distance, candidate);
    }
    std::vector<std::string_view> words;
    words.reserve(by_distance.size());
    for (const auto& [distance, candidate] : by_distance)
        words.push_back(candidate);
    return words;
}

std::string_view nearest_word(std::string_view word, std::span<const std::string_view> candidates) {
    const std::vector<std::string_view> words = near_words(word, candidates);
    return words.empty() ? std::string_view() : words.front();
}

std::string did_you_mean(std::string_view word, std::span<const std::string_view> candidates) {
    const std::string_view nearest = nearest_word(word, candidates);
    return nearest.empty() ? std::string() : "; did you mean '" + std::string(nearest) + "'?";
}

} // namespace polyc
