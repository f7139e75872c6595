// Collects what the compiler has to say about a user's program.
#pragma once

#include "support/codes.hpp"
#include "support/position.hpp"

#include <fmt/core.h>

#include <string>
#include <vector>

namespace polyc {

class Sources;

enum class Severity : std::uint8_t { Error, Warning };

/// A second place that explains a diagnostic, such as an earlier declaration.
struct Note {
    Position position;
    std::string message;
};

struct Diagnostic {
    Severity severity;
    Code code;
    Position position;
    std::string message;
    std::vector<Note> notes;
};

class Diagnostics {
public:
    /// Keeps at most `limit` errors and as many warnings, and counts the rest. 0 keeps all.
    explicit Diagnostics(std::size_t limit = 0) : limit_(limit) {}

    template <class... Args>
    void error(Position position, Code code, fmt::format_string<Args...> format, Args&&... args) {
        report(Severity::Error, code, position, format, fmt::make_format_args(args...));
    }
    template <class... Args>
    void warning(Position position, Code code, fmt::format_string<Args...> format, Args&&... args) {
        report(Severity::Warning, code, position, format, fmt::make_format_args(args...));
    }
    /// Adds to the diagnostic reported last.
    template <class... Args>
    void note(Position position, fmt::format_string<Args...> format, Args&&... args) {
        add_note(position, format, fmt::make_format_args(args...));
    }

    std::size_t error_count() const { return errors_; }
    bool has_errors() const { return errors_ > 0; }
    /// Whether errors are being dropped, so that a stage may as well stop.
    bool is_full() const { return limit_ != 0 && errors_ > limit_; }
    /// In the order of the source, whichever stage found them.
    std::vector<Diagnostic> sorted() const;

private:
    void report(Severity severity, Code code, Position position, fmt::string_view format,
                fmt::format_args args);
    void add_note(Position position, fmt::string_view format, fmt::format_args args);

    std::vector<Diagnostic> kept_;
    std::size_t limit_;
    std::size_t errors_ = 0;
    std::size_t warnings_ = 0;
    bool dropped_last_ = false;
};

std::string_view name_of(Severity severity);

/// `FILE:LINE:COLUMN: error: MESSAGE [CODE]`, the source line and a caret; then the notes likewise.
std::string render(const Diagnostic& diagnostic, const Sources& sources, bool colour = false);

/// The source line at `position` and a caret under it. A very long line is cut around the caret.
std::string excerpt(Position position, const Sources& sources, bool colour = false);

} // namespace polyc
