// Collects what the compiler has to say about a user's program.
#pragma once

#include "support/codes.hpp"
#include "support/position.hpp"

#include <fmt/core.h>

#include <concepts>
#include <functional>
#include <optional>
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

/// A repair that is certain, which an editor may offer to make.
struct Fix {
    SourceRange range;
    std::string replacement;
};

enum class WarningPolicy : std::uint8_t { Report, Ignore, AsErrors };

struct Diagnostic {
    Severity severity;
    Code code;
    Position position;
    std::string message;
    std::vector<Note> notes;
    SourceRange range = {}; ///< The text to underline, around `position`. It may be nowhere.
    std::string hint = {};  ///< What to write instead. It may be empty.
    std::optional<Fix> fix = {};
};

class Diagnostics {
public:
    /// Keeps at most `limit` errors and as many warnings, and counts the rest. 0 keeps all.
    explicit Diagnostics(std::size_t limit = 0, WarningPolicy policy = WarningPolicy::Report)
        : limit_(limit), policy_(policy) {}

    template <class... Args>
    void error(Position position, Code code, fmt::format_string<Args...> format, Args&&... args) {
        report(Severity::Error, code, position, format, fmt::make_format_args(args...));
    }
    template <class... Args>
    void warning(Position position, Code code, fmt::format_string<Args...> format, Args&&... args) {
        report(Severity::Warning, code, position, format, fmt::make_format_args(args...));
    }
    // The same two, for a range. They are templates so that `{offset}` still means a position.
    template <std::same_as<SourceRange> Range, class... Args>
    void error(Range range, Code code, fmt::format_string<Args...> format, Args&&... args) {
        report(Severity::Error, code, range.start, format, fmt::make_format_args(args...));
        underline(range);
    }
    template <std::same_as<SourceRange> Range, class... Args>
    void warning(Range range, Code code, fmt::format_string<Args...> format, Args&&... args) {
        report(Severity::Warning, code, range.start, format, fmt::make_format_args(args...));
        underline(range);
    }

    // These four add to the diagnostic reported last.
    template <class... Args>
    void note(Position position, fmt::format_string<Args...> format, Args&&... args) {
        add_note(position, format, fmt::make_format_args(args...));
    }
    template <class... Args>
    void hint(fmt::format_string<Args...> format, Args&&... args) {
        add_hint(format, fmt::make_format_args(args...));
    }
    /// The caret stays where it is.
    void underline(SourceRange range);
    void fix(SourceRange range, std::string replacement);

    /// Lets the error reported last stand for all others in `range`, which includes its end. Those
    /// that come later in the text or are reported later are taken for its echoes, and dropped.
    void cover(SourceRange range);

    /// Asks `range_at` what to underline, for each diagnostic that has only a position.
    void underline_rest(const std::function<SourceRange(Position)>& range_at);

    bool wants_warnings() const { return policy_ != WarningPolicy::Ignore; }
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
    void add_hint(fmt::string_view format, fmt::format_args args);

    std::vector<Diagnostic> kept_;
    std::vector<SourceRange> covered_;
    std::size_t limit_;
    WarningPolicy policy_;
    std::size_t errors_ = 0;
    std::size_t warnings_ = 0;
    bool dropped_last_ = false;
};

std::string_view name_of(Severity severity);

/// `FILE:LINE:COLUMN: error: MESSAGE [CODE]`, the source line with the range underlined, and the
/// hint; then the notes likewise.
std::string render(const Diagnostic& diagnostic, const Sources& sources, bool colour = false);

/// The source line at `position` and a caret under it. A very long line is cut around the caret.
std::string excerpt(Position position, const Sources& sources, bool colour = false);

} // namespace polyc
