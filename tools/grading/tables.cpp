// The class's marks as rows of text: for a terminal, and as CSV.
#include "support/wording.hpp"
#include "tools/grading/reports.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace polyc::grading {
namespace {

/// A spreadsheet takes a cell that starts with one of these for a formula, even within quotes.
bool looks_like_formula(std::string_view text) {
    const std::size_t first = text.find_first_not_of(" \t");
    return text.starts_with('\t') ||
           (first != std::string_view::npos && text.find_first_of("=+-@", first) == first);
}

/// Follows RFC 4180.
class CsvWriter {
public:
    explicit CsvWriter(CsvStyle style) : has_semicolons_(style == CsvStyle::Semicolons) {}

    void add_text(std::string text) {
        if (looks_like_formula(text))
            text.insert(0, "'");
        // The reader may part cells at any of these signs, whichever we chose.
        if (text.find_first_of("\",;\t") == std::string::npos) {
            add(text);
            return;
        }
        std::string quoted = "\"";
        for (const char byte : text)
            quoted.append(byte == '"' ? 2 : 1, byte);
        add(quoted + '"');
    }

    void add_number(double number) {
        std::string text = points_text(number);
        if (has_semicolons_)
            std::replace(text.begin(), text.end(), '.', ',');
        add(text);
    }

    void end_row() {
        text_ += "\r\n";
        is_in_row_ = false;
    }

    const std::string& text() const { return text_; }

private:
    void add(std::string_view cell) {
        if (std::exchange(is_in_row_, true))
            text_ += has_semicolons_ ? ';' : ',';
        text_ += cell;
    }

    bool has_semicolons_;
    bool is_in_row_ = false;
    std::string text_ = "\uFEFF"; ///< Without this mark, Excel does not read the file as UTF-8.
};

} // namespace

double rounded(double points) {
    return std::round(points * 1e4) / 1e4;
}

std::string points_text(double points) {
    return fmt::format("{}", rounded(points));
}

std::string class_table(const Scheme& scheme, std::span<const Marks> marks) {
    std::size_t width = std::string_view("submission").size();
    for (const Marks& one : marks)
        width = std::max(width, count_characters(one.submission.name));
    const std::string most = points_text(scheme.max_score());

    std::string text = fmt::format("{:<{}} {:>9} {:>11}\n", "submission", width, "passed", "score");
    double sum = 0;
    for (const Marks& one : marks) {
        // A score of nothing often comes from a wrong command, so the table says what happened.
        const std::string remark =
            one.problem.empty() && one.passed == 0 ? one.faults[0]->reason : one.problem;
        text +=
            fmt::format("{:<{}} {:>9} {:>11}{}\n", one.submission.name, width,
                        fmt::format("{}/{}", one.passed, scheme.items.size()),
                        points_text(one.score) + '/' + most, remark.empty() ? "" : "  " + remark);
        sum += one.score;
    }
    return text +
           fmt::format(
               "{}, {}{}; the mean score is {:.1f} of {}\n", counted(marks.size(), "submission"),
               counted(scheme.items.size(), "test"),
               scheme.skipped.empty() ? "" : fmt::format(" and {} skipped", scheme.skipped.size()),
               sum / static_cast<double>(marks.size()), most);
}

std::string class_csv(const Scheme& scheme, std::span<const Marks> marks, CsvStyle style) {
    CsvWriter csv(style);
    for (const char* title : {"submission", "passed", "total", "score", "max_score", "problem"})
        csv.add_text(title);
    for (const Item& item : scheme.items)
        csv.add_text(item.name);
    csv.end_row();
    for (const Marks& one : marks) {
        csv.add_text(one.submission.name);
        csv.add_number(static_cast<double>(one.passed));
        csv.add_number(static_cast<double>(scheme.items.size()));
        csv.add_number(one.score);
        csv.add_number(scheme.max_score());
        csv.add_text(one.problem);
        for (std::size_t index = 0; index < scheme.items.size(); ++index)
            csv.add_number(one.faults[index] ? 0 : scheme.items[index].points);
        csv.end_row();
    }
    return csv.text();
}

} // namespace polyc::grading
