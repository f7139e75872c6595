// Writes to standard output and standard error, and tells whether a person is reading them.
#pragma once

#include <cstddef>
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
/// if errors go to a terminal, and output to no other program that might write there too.
class StatusLine {
public:
    StatusLine();
    ~StatusLine() { erase(); }
    StatusLine(const StatusLine&) = delete;
    StatusLine& operator=(const StatusLine&) = delete;

    /// Shows as much of the text as fits in the terminal's width.
    void show(std::string_view text);
    /// Shows a bar, and after it "done/total text".
    void show_progress(std::size_t done, std::size_t total, std::string_view text);
    /// Call before printing anything else.
    void erase();

private:
    bool is_wanted_;
    bool is_shown_ = false;
};

} // namespace polyc
