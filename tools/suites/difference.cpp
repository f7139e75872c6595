#include "tools/suites/difference.hpp"

#include "runtime/text/characters.hpp"
#include "support/decoding.hpp"
#include "support/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

namespace polyc::suites {
namespace {

constexpr std::size_t most_lines = 6;
constexpr std::size_t most_columns = 240;

using Lines = std::vector<std::string_view>;

std::string without_whitespace(std::string_view text) {
    std::string kept(text);
    std::erase_if(kept, text::is_space);
    return kept;
}

/// The part of a long line around the byte `focus`.
std::string clip(std::string_view line, std::size_t focus) {
    if (line.ends_with('\n'))
        line.remove_suffix(1);
    std::size_t first = line.size() > most_columns ? focus - std::min(focus, most_columns / 2) : 0;
    first = std::min(first, line.size());
    std::size_t last = std::min(line.size(), first + most_columns);
    while (first < last && !starts_character(line[first]))
        ++first;
    while (last > first && last < line.size() && !starts_character(line[last]))
        --last;
    return fmt::format("{}{}{}", first > 0 ? "..." : "", visible(line.substr(first, last - first)),
                       last < line.size() ? "..." : "");
}

std::string show(std::string_view mark, const Lines& lines, std::size_t first, std::size_t last,
                 std::size_t focus = 0) {
    std::string text;
    for (std::size_t at = first; at < std::min(last, first + most_lines); ++at)
        text += fmt::format("{}{}\n", mark, clip(lines[at], at == first ? focus : 0));
    if (last > first + most_lines)
        text += fmt::format("{}... and {} more lines\n", mark, last - first - most_lines);
    return text;
}

template <class Sequence>
std::size_t common_start(const Sequence& one, const Sequence& other) {
    return std::mismatch(one.begin(), one.end(), other.begin(), other.end()).first - one.begin();
}

std::string difference_by_line(const Lines& expected, const Lines& actual) {
    const std::size_t first = common_start(expected, actual);
    std::size_t expected_end = expected.size();
    std::size_t actual_end = actual.size();
    while (expected_end > first && actual_end > first &&
           expected[expected_end - 1] == actual[actual_end - 1]) {
        --expected_end;
        --actual_end;
    }
    const bool in_both = first < expected_end && first < actual_end;
    const std::size_t focus = in_both ? common_start(expected[first], actual[first]) : 0;
    const auto is_cut = [&](const Lines& lines, std::size_t last) {
        return last > first && last <= first + most_lines && !lines[last - 1].ends_with('\n');
    };
    // A missing line end is worth a remark only where it is a difference.
    const bool ends_differ = is_cut(expected, expected_end) != is_cut(actual, actual_end);
    const auto side = [&](std::string_view mark, const Lines& lines, std::size_t last) {
        return show(mark, lines, first, last, focus) +
               (ends_differ && is_cut(lines, last) ? "\\ no line end\n" : "");
    };
    return fmt::format("@@ line {} (- expected, + actual)\n", first + 1) +
           show(" ", expected, first - std::min<std::size_t>(first, 2), first) +
           side("-", expected, expected_end) + side("+", actual, actual_end);
}

} // namespace

Lines lines_of(std::string_view text) {
    Lines lines;
    while (!text.empty()) {
        lines.push_back(text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1));
        text.remove_prefix(lines.back().size());
    }
    return lines;
}

bool matches(std::string_view actual, const std::string& file, bool ignore_whitespace) {
    if (actual == file)
        return true; // A program may print bytes that are not text.
    const std::string text = decode_text(file).text;
    if (ignore_whitespace) {
        const std::string squeezed = without_whitespace(actual);
        return squeezed == without_whitespace(text) || squeezed == without_whitespace(file);
    }
    const bool lost_line_end = !text.empty() && !text.ends_with('\n');
    return actual == text || (lost_line_end && actual == text + '\n');
}

std::string difference(std::string_view expected, std::string_view actual, bool ignore_whitespace) {
    if (!ignore_whitespace)
        return difference_by_line(lines_of(expected), lines_of(actual));
    const std::string wanted = without_whitespace(expected);
    const std::string got = without_whitespace(actual);
    const std::size_t focus = common_start(wanted, got);
    return fmt::format("@@ byte {} without white space (- expected, + actual)\n-{}\n+{}\n",
                       focus + 1, clip(wanted, focus), clip(got, focus));
}

std::string first_lines(std::string_view text) {
    const Lines lines = lines_of(text);
    return show("", lines, 0, lines.size());
}

std::string first_and_last_lines(std::string_view text) {
    const Lines lines = lines_of(text);
    const std::size_t head = std::min(lines.size(), most_lines);
    const std::size_t tail = std::max(head, lines.size() - std::min(lines.size(), most_lines));
    return show("", lines, 0, head) +
           (tail > head ? fmt::format("... {} ...\n", counted(tail - head, "more line")) : "") +
           show("", lines, tail, lines.size());
}

std::string indented(std::string_view lines) {
    std::string text;
    for (const char byte : lines) {
        if (text.empty() || text.back() == '\n')
            text += "    ";
        text += byte;
    }
    return text;
}

} // namespace polyc::suites
