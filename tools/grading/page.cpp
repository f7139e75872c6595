// The teacher's page: the class's table, the tests most often failed, and each student's failures.
// All text that is not ours goes through `escape_xml`, and links use numbers rather than names.
#include "support/wording.hpp"
#include "support/xml.hpp"
#include "tools/grading/page_style.hpp"
#include "tools/grading/reports.hpp"
#include "tools/suites/difference.hpp"
#include "tools/suites/report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace polyc::grading {
namespace {

constexpr std::size_t hardest_shown = 10;

double percent(double part, double whole) {
    return whole > 0 ? 100 * part / whole : 0;
}

std::string bar(double part, double whole, std::string_view kind = {}) {
    return fmt::format(R"(<div class="bar {}"><i style="width:{:.0f}%"></i></div>)", kind,
                       percent(part, whole));
}

std::string section(std::string_view title, std::string_view body) {
    return fmt::format("<section>\n<h2>{}</h2>\n{}</section>\n", title, body);
}

std::string table(std::string_view head, std::string_view rows) {
    return fmt::format("<table>\n<thead><tr>{}</tr></thead>\n<tbody>\n{}</tbody>\n</table>\n", head,
                       rows);
}

std::string test_name(const Item& item) {
    const std::string name = fmt::format("<code>{}</code>", escape_xml(item.name));
    return item.visibility == Visibility::Visible
               ? name
               : fmt::format(R"({} <span class="tag">{}</span>)", name, name_of(item.visibility));
}

/// Colours the two sides of a difference.
std::string listing(std::string_view text) {
    std::string html;
    const bool has_difference = text.starts_with("@@");
    for (const std::string_view line : suites::lines_of(text)) {
        if (has_difference && (line[0] == '-' || line[0] == '+')) {
            html += fmt::format(R"(<span class="{}">{}</span>)",
                                line[0] == '-' ? "expected" : "actual", escape_xml(line));
        } else {
            html += escape_xml(line);
        }
    }
    return html.empty() ? "" : "<pre>" + html + "</pre>";
}

class Page {
public:
    Page(const Scheme& scheme, std::span<const Marks> marks)
        : scheme_(scheme), marks_(marks), max_score_(scheme.max_score()) {}

    std::string write(std::string_view title) const {
        return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Marks for {}</title>
<style>{}</style>
</head>
<body style="--cell:{}px">
{}<main>
{}{}{}{}</main>
</body>
</html>
)",
                           escape_xml(title), page_style,
                           std::clamp<std::size_t>(560 / scheme_.items.size(), 5, 20) - 1,
                           header(title), section("The class", class_rows()),
                           section("Tests most often failed", hardest_tests()),
                           section("Each student's failures", all_failures()), skipped_tests());
    }

private:
    /// What went wrong in a test that was run. A build that failed says nothing about any test.
    static const suites::Fault* fault_in(const Marks& marks, std::size_t item) {
        const std::optional<suites::Fault>& fault = marks.faults[item];
        return fault && !fault->configurations.empty() ? &*fault : nullptr;
    }

    std::string header(std::string_view title) const {
        std::vector<double> scores;
        double sum = 0;
        for (const Marks& marks : marks_)
            sum += scores.emplace_back(marks.score);
        std::sort(scores.begin(), scores.end());
        const std::size_t count = scores.size();
        const auto perfect = std::count_if(marks_.begin(), marks_.end(), [&](const Marks& marks) {
            return marks.passed == scheme_.items.size();
        });
        return fmt::format(
            R"(<header>
<div><h1>Marks for {}</h1><p class="muted">{}, {}, {} points</p></div>
<dl><div><dt>Mean</dt><dd>{:.1f}</dd></div><div><dt>Median</dt><dd>{:.1f}</dd></div>
<div><dt>Passed all</dt><dd>{}</dd></div></dl>
{}</header>
)",
            escape_xml(title), counted(count, "submission"), counted(scheme_.items.size(), "test"),
            points_text(max_score_), sum / static_cast<double>(count),
            (scores[(count - 1) / 2] + scores[count / 2]) / 2, perfect, histogram());
    }

    std::string histogram() const {
        std::array<std::size_t, 10> tenths = {};
        for (const Marks& marks : marks_) {
            const auto tenth = static_cast<std::size_t>(rounded(percent(marks.score, max_score_)));
            ++tenths[std::min(tenth / 10, tenths.size() - 1)];
        }
        const std::size_t tallest = *std::max_element(tenths.begin(), tenths.end());
        std::string bars;
        for (std::size_t tenth = 0; tenth < tenths.size(); ++tenth) {
            bars += fmt::format(R"(<i style="height:{}%" title="{}% to {}%: {}"></i>)",
                                100 * tenths[tenth] / tallest, 10 * tenth, 10 * tenth + 10,
                                counted(tenths[tenth], "submission"));
        }
        return fmt::format(
            R"(<div role="img" aria-label="How the scores are spread"><div class="histogram">{}</div>
<div class="axis muted"><span>0</span><span>{}</span></div></div>
)",
            bars, points_text(max_score_));
    }

    std::string class_rows() const {
        std::string rows;
        for (std::size_t student = 0; student < marks_.size(); ++student) {
            const Marks& marks = marks_[student];
            std::string name = escape_xml(marks.submission.name);
            if (marks.passed < scheme_.items.size())
                name = fmt::format(R"(<a href="#s{}">{}</a>)", student, name);
            rows += fmt::format(R"(<tr><th scope="row">{}</th><td class="number"><b>{}</b></td>)"
                                R"(<td class="number">{}</td><td class="number">{}/{}</td>)"
                                "<td>{}</td></tr>\n",
                                name, points_text(marks.score), bar(marks.score, max_score_),
                                marks.passed, scheme_.items.size(), cells(student));
        }
        return table(R"(<th>Submission</th><th class="number">Score</th><td></td>)"
                     R"(<th class="number">Passed</th><th class="wide">Tests</th>)",
                     rows);
    }

    std::string cells(std::size_t student) const {
        const Marks& marks = marks_[student];
        std::string html;
        for (std::size_t item = 0; item < scheme_.items.size(); ++item) {
            const std::string name = escape_xml_attribute(scheme_.items[item].name);
            if (const suites::Fault* fault = fault_in(marks, item)) {
                html += fmt::format(R"(<a href="#s{}t{}" title="{}: {}" tabindex="-1"></a>)",
                                    student, item, name, escape_xml_attribute(fault->reason));
            } else if (!marks.faults[item]) {
                html += fmt::format(R"(<i title="{}: passed"></i>)", name);
            }
        }
        return (html.empty() ? "" : R"(<div class="cells">)" + html + "</div>") +
               (marks.problem.empty() ? ""
                                      : R"(<p class="bad">)" + escape_xml(marks.problem) + "</p>");
    }

    /// How one test went in the whole class.
    struct Difficulty {
        std::size_t item = 0;
        std::size_t tried = 0;
        std::size_t failed = 0;
        std::map<std::string_view, std::size_t> reasons = {};
    };

    Difficulty difficulty_of(std::size_t item) const {
        Difficulty difficulty = {item};
        for (const Marks& marks : marks_) {
            if (marks.passed == 0)
                continue; // It says nothing about which tests are hard.
            const suites::Fault* fault = fault_in(marks, item);
            difficulty.tried += fault != nullptr || !marks.faults[item] ? 1 : 0;
            if (fault != nullptr) {
                ++difficulty.failed;
                ++difficulty.reasons[fault->reason];
            }
        }
        return difficulty;
    }

    std::string hardest_tests() const {
        std::vector<Difficulty> tests;
        for (std::size_t item = 0; item < scheme_.items.size(); ++item) {
            if (Difficulty difficulty = difficulty_of(item); difficulty.failed > 0)
                tests.push_back(std::move(difficulty));
        }
        if (tests.empty())
            return "<p>None, among the submissions that passed any.</p>\n";
        std::stable_sort(tests.begin(), tests.end(),
                         [](const auto& a, const auto& b) { return a.failed > b.failed; });
        tests.resize(std::min(tests.size(), hardest_shown));

        std::string rows;
        for (const Difficulty& test : tests) {
            const auto usual =
                std::max_element(test.reasons.begin(), test.reasons.end(),
                                 [](const auto& a, const auto& b) { return a.second < b.second; });
            rows += fmt::format(
                R"(<tr><th scope="row">{}</th><td class="number"><b>{}</b> of {}</td>)"
                R"(<td class="number">{}</td><td class="number">{}</td>)"
                "<td>{} <span class=\"muted\">({})</span></td></tr>\n",
                test_name(scheme_.items[test.item]), test.failed, test.tried,
                bar(static_cast<double>(test.failed), static_cast<double>(test.tried), "bad"),
                points_text(scheme_.items[test.item].points), escape_xml(usual->first),
                usual->second);
        }
        return table(R"(<th>Test</th><th class="number">Failed</th><td></td>)"
                     R"(<th class="number">Points</th><th class="wide">Most common reason</th>)",
                     rows) +
               "<p class=\"muted\">Submissions that passed no test are not counted here.</p>\n";
    }

    std::string all_failures() const {
        std::string html;
        for (std::size_t student = 0; student < marks_.size(); ++student) {
            const Marks& marks = marks_[student];
            if (const std::size_t failed = scheme_.items.size() - marks.passed; failed > 0) {
                // A link to something inside the element opens it.
                html += fmt::format("<details><summary><b>{}</b> <span class=\"muted\">{}</span>"
                                    "</summary>\n<div id=\"s{}\" class=\"failure\"></div>\n{}"
                                    "</details>\n",
                                    escape_xml(marks.submission.name), counted(failed, "failure"),
                                    student, failures_of(student));
            }
        }
        return html.empty() ? "<p>There are none.</p>\n" : html;
    }

    std::string failures_of(std::size_t student) const {
        const Marks& marks = marks_[student];
        std::string html;
        if (!marks.problem.empty()) {
            html = fmt::format("<div class=\"failure\"><span class=\"bad\">{}</span>{}</div>\n",
                               escape_xml(marks.problem), listing(marks.build_messages));
        }
        for (std::size_t item = 0; item < scheme_.items.size(); ++item) {
            if (const suites::Fault* fault = fault_in(marks, item)) {
                html +=
                    fmt::format("<div id=\"s{}t{}\" class=\"failure\">{} <span "
                                "class=\"bad\">{}</span>{}</div>\n",
                                student, item, test_name(scheme_.items[item]),
                                escape_xml(fault->reason), listing(suites::evidence_of(*fault)));
            }
        }
        return html;
    }

    std::string skipped_tests() const {
        std::string rows;
        for (const Item& item : scheme_.skipped) {
            rows += fmt::format("<tr><th scope=\"row\">{}</th><td>{}</td></tr>\n", test_name(item),
                                escape_xml(item.test->skipped));
        }
        return rows.empty() ? ""
                            : section("Skipped tests", table("<th>Test</th><th>Why</th>", rows));
    }

    const Scheme& scheme_;
    std::span<const Marks> marks_;
    double max_score_;
};

} // namespace

std::string class_page(std::string_view title, const Scheme& scheme, std::span<const Marks> marks) {
    return Page(scheme, marks).write(title);
}

} // namespace polyc::grading
