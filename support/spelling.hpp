// Finds the word that a user probably meant, for "did you mean".
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace polyc {

/// The candidates that `word` is a likely slip for, nearest first. `slack` allows more slips.
std::vector<std::string_view> near_words(std::string_view word,
                                         std::span<const std::string_view> candidates,
                                         std::size_t slack = 0);

/// The first of the candidates nearest to `word`, or nothing when none is a likely slip.
std::string_view nearest_word(std::string_view word, std::span<const std::string_view> candidates);

/// "; did you mean 'x'?" to end a message with, or nothing.
std::string did_you_mean(std::string_view word, std::span<const std::string_view> candidates);

} // namespace polyc
