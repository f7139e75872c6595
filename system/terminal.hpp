// Writes to standard output and standard error, and tells whether a person is reading them.
#pragma once

#include <cstdint>
#include <string_view>

namespace polyc {

enum class StandardStream : std::uint8_t { Output = 1, Errors = 2 };

/// Throws a `Failure` if the text cannot be written.
void print_output(std::string_view text);
/// Never throws, since there would be nowhere to say so.
void print_error(std::string_view text);

bool is_terminal(StandardStream stream);
/// Whether the stream is a terminal whose user has not asked for plain text.
bool wants_colour(StandardStream stream);

} // namespace polyc
