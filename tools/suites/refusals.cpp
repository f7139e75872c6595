#include "tools/suites/refusals.hpp"

#include "support/wording.hpp"
#include "tools/suites/difference.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <map>

namespace polyc::suites {
namespace {

/// What shells and run-time systems print for a crash. The status does not always show one, since a
/// script may hide it, and Java and the sanitizers exit with 1.
constexpr std::array<std::string_view, 9> signs_of_a_crash = {
    "Segmentation fault",
    "(core dumped)",
    "terminate called after throwing",
    "ERROR: AddressSanitizer",
    "java.lang.NullPointerException",
    "java.lang.ClassCastException",
    "java.lang.StackOverflowError",
    "IndexOutOfBoundsException",
    "' panicked at ",
};

/// For a suite that has only programs to refuse. Any compiler that works at all accepts these.
constexpr std::array<std::pair<std::string_view, std::string_view>, 5> smallest_programs = {{
    {"gr8", "define public small function covfefe as\n  return 0\n"},
    {"mml", "begin\n  1!!\nend\n"},
    {"cedilha", "int mainha() {\n    int n = 1;\n    escreve(n);\n}\n"},
    {"lpis", "VAR n;\nBEGINNING\n  n = 1;\n  WRITE n;\nEND\n"},
    {"grace", "def main(): int {\n    return 0;\n}\n"},
}};

/// Students often refuse a program by raising an exception that nothing catches. So a traceback is
/// a crash only if its last frame is not at a `raise`.
bool is_python_crash(std::string_view messages) {
    if (messages.find("Traceback (most recent call last):") == std::string_view::npos)
        return false;
    const std::size_t frame = messages.rfind("\n  File \"");
    const std::size_t code = messages.find('\n', frame + 1);
    if (frame == std::string_view::npos || code == std::string_view::npos)
        return false;
    const std::string_view line = messages.substr(code, messages.find('\n', code + 1) - code);
    return line.find("raise ") == std::string_view::npos;
}

bool is_digit(unsigned char byte) {
    return std::isdigit(byte) != 0;
}

/// Whether the number between these two texts is given as a line: `line 3`, `linha: 3`,
/// `a.mml:3`, `a.mml(3)`, or `3:` at the start.
bool is_called_a_line(std::string_view before, std::string_view after, std::string_view file) {
    if (before.empty())
        return after.starts_with(':');
    const std::string_view label = before.substr(0, before.find_last_not_of(" :(#=.") + 1);
    const bool follows_place = (before.ends_with(':') || before.ends_with('(')) &&
                               label.size() + 1 == before.size() && !label.empty() &&
                               !is_digit(label.back());
    const std::string end = lower_case(label.substr(label.size() - std::min(label.size(), 6UL)));
    return follows_place || (label.size() < before.size() && label.ends_with(file)) ||
           end.ends_with("line") || end.ends_with("linha") || end == "lineno";
}

/// Whether the compiler accepts any valid program that was not a test.
bool accepts_a_control(const Language& language, bool has_valid_tests,
                       std::span<const TestCase> controls, const Settings& settings,
                       const std::string& scratch) {
    const auto accepts = [&](Sample sample) {
        sample.is_run = false;
        return make_attempt(settings.compiler, sample, TemporaryFolder(scratch)).was_accepted();
    };
    for (const TestCase& control : controls) {
        if (control.language != &language)
            continue;
        if (accepts(sample_of(control, settings)))
            return true;
        has_valid_tests = true;
    }
    if (has_valid_tests)
        return false;
    for (const auto& [name, text] : smallest_programs) {
        if (name == language.name)
            return accepts({fmt::format("smallest{}", language.extensions[0]), text});
    }
    return true; // Nothing speaks against this compiler.
}

} // namespace

std::string accident_of(const Completion& completion, std::string_view messages) {
    constexpr int timeout_status = 124; // Of the program `timeout`.
    constexpr int shell_cannot_run = 126;
    constexpr int shell_signal_base = 128;
    const int status = completion.status;
    if (completion.ending != Ending::Exited)
        return describe_ending(completion);
    if (status > shell_signal_base && status < shell_signal_base + 32)
        return describe_ending({Ending::Signalled, status - shell_signal_base, {}, {}});
    if (status == timeout_status || (status >= shell_cannot_run && status <= shell_signal_base))
        return describe_ending(completion);
    const bool has_sign =
        std::any_of(signs_of_a_crash.begin(), signs_of_a_crash.end(), [&](std::string_view sign) {
            return messages.find(sign) != std::string_view::npos;
        });
    return has_sign || is_python_crash(messages) ? "crashed" : "";
}

bool names_line(std::string_view messages, std::string_view path, LineRange lines) {
    // If no number is called a line, the first number in each line of the messages may be one.
    bool has_named_lines = false;
    bool has_bare_match = false;
    for (const std::string_view line : lines_of(messages)) {
        const std::size_t cited = line.find(path);
        bool is_first = true;
        for (std::size_t at = 0; at < line.size(); ++at) {
            const bool is_in_path = at >= cited && at < cited + path.size();
            if (!is_digit(line[at]) || is_in_path ||
                (at > 0 && std::isalnum(static_cast<unsigned char>(line[at - 1])) != 0))
                continue;
            std::size_t number = 0;
            const char* end = std::from_chars(&line[at], line.end(), number).ptr;
            const bool matches = number >= lines.first && number <= lines.last;
            if (is_called_a_line(line.substr(0, at), {end, line.end()}, file_name_of(path))) {
                if (matches)
                    return true;
                has_named_lines = true;
            }
            has_bare_match |= std::exchange(is_first, false) && matches;
        }
    }
    return has_bare_match && !has_named_lines;
}

std::vector<const Verdict*> discount_refusals(std::span<Verdict> verdicts,
                                              std::span<const TestCase> controls,
                                              const Settings& settings,
                                              const std::string& scratch) {
    struct Record {
        bool has_valid_tests = false;
        bool has_accepted = false;
        std::vector<Verdict*> refusals;
    };
    std::map<const Language*, Record> records;
    for (Verdict& verdict : verdicts) {
        if (verdict.was_skipped())
            continue;
        Record& record = records[verdict.test->language];
        record.has_valid_tests |= !verdict.test->must_be_refused;
        record.has_accepted |= !verdict.test->must_be_refused && verdict.was_accepted;
        if (verdict.test->must_be_refused && verdict.passed())
            record.refusals.push_back(&verdict);
    }

    std::vector<const Verdict*> changed;
    for (const auto& [language, record] : records) {
        if (record.refusals.empty() || record.has_accepted ||
            accepts_a_control(*language, record.has_valid_tests, controls, settings, scratch))
            continue;
        for (Verdict* verdict : record.refusals) {
            verdict->faults.push_back(
                {verdict->configurations,
                 fmt::format("refused, but the compiler accepts no valid {} program either",
                             language->title)});
            changed.push_back(verdict);
        }
    }
    return changed;
}

} // namespace polyc::suites
