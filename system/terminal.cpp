#include "system/terminal.hpp"

#include "system/file.hpp"

#include <unistd.h>

#include <cstdlib>

namespace polyc {

void print_output(std::string_view text) {
    write_file(std::string(standard_stream), text);
}

void print_error(std::string_view text) {
    write_all(STDERR_FILENO, text);
}

bool is_terminal(StandardStream stream) {
    return isatty(static_cast<int>(stream)) == 1;
}

bool wants_colour(StandardStream stream) {
    const char* no_colour = std::getenv("NO_COLOR");
    const char* terminal = std::getenv("TERM");
    return is_terminal(stream) && (no_colour == nullptr || *no_colour == '\0') &&
           (terminal == nullptr || std::string_view(terminal) != "dumb");
}

void StatusLine::show(std::string_view text) {
    is_shown_ = is_wanted_;
    if (is_shown_)
        print_error('\r' + std::string(text));
}

void StatusLine::erase() {
    if (std::exchange(is_shown_, false))
        print_error("\r\x1B[K");
}

} // namespace polyc
