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

/// A line of progress that is written over again and again, and erased in the end. It shows only
/// if both output and errors go to a terminal.
class StatusLine {
public:
    StatusLine() = default;
    ~StatusLine() { erase(); }
    StatusLine(const StatusLine&) = delete;
    StatusLine& operator=(const StatusLine&) = delete;

    void show(std::string_view text);
    /// Call before printing anything else.
    void erase();

private:
    bool is_wanted_ = is_terminal(StandardStream::Output) && is_terminal(StandardStream::Errors);
    bool is_shown_ = false;
};

} // namespace polyc
