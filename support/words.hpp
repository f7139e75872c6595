// Converts between argument lists and the text that a person would type for them.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace polyc {

/// Splits at white space, heeding quotes and backslashes as a shell does. Expands nothing.
std::vector<std::string> split_words(std::string_view text);

/// A line that a shell reads back as just these words.
std::string quote_words(std::span<const std::string> words);

} // namespace polyc
