// Small pieces of messages, and ways to show a user's text in one.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace polyc {

/// Such as "1 argument" or "2 arguments".
std::string counted(std::uint64_t count, std::string_view noun);

/// The longest start of `text` that has at most `size` bytes and splits no character.
std::string_view start_of(std::string_view text, std::size_t size);

/// Between single quotes, and cut short if it is too long for a message.
std::string in_quotes(std::string_view text);

/// On one line, with control characters spelt out so that none can command a terminal.
std::string visible(std::string_view text);

/// Folds the letters of ASCII only.
std::string lower_case(std::string_view text);

} // namespace polyc
