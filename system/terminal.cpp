#include "system/terminal.hpp"

#include "support/wording.hpp"
#include "system/file.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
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

StatusLine::StatusLine() {
    struct stat output = {};
    fstat(STDOUT_FILENO, &output);
    is_wanted_ = is_terminal(StandardStream::Errors) && !S_ISFIFO(output.st_mode);
}

void StatusLine::show(std::string_view text) {
    is_shown_ = is_wanted_;
    if (!is_shown_)
        return;
    winsize size = {};
    ioctl(STDERR_FILENO, TIOCGWINSZ, &size);
    const std::size_t columns = size.ws_col > 0 ? size.ws_col : 80;
    print_error(fmt::format("\r{}\x1B[K", start_of(visible(text), columns - 1)));
}

void StatusLine::show_progress(std::size_t done, std::size_t total, std::string_view text) {
    constexpr std::size_t width = 30;
    const std::size_t filled = total == 0 ? width : width * std::min(done, total) / total;
    show(fmt::format("[{:<{}}] {}/{} {}", std::string(filled, '#'), width, done, total, text));
}

void StatusLine::erase() {
    if (std::exchange(is_shown_, false))
        print_error("\r\x1B[K");
}

} // namespace polyc
