#include "tools/suites/report.hpp"

#include "support/wording.hpp"
#include "support/xml.hpp"
#include "tools/suites/difference.hpp"
#include "tools/suites/reproduction.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace polyc::suites {
namespace {

constexpr std::string_view reject_column = "reject";
constexpr std::array<std::string_view, 6> column_order = {backend_names[0], backend_names[1],
                                                          backend_names[2], backend_names[3],
                                                          "compiler",       reject_column};

struct Tally {
    std::size_t total = 0;
    std::size_t failed = 0;
    std::size_t skipped = 0;
    double seconds = 0;

    void add(bool passed) {
        ++total;
        failed += passed ? 0 : 1;
    }
    void add(const Verdict& verdict) {
        add(verdict.passed());
        skipped += verdict.was_skipped() ? 1 : 0;
        seconds += verdict.seconds;
    }
};

std::string where(const Fault& fault, const Verdict& verdict) {
    if (verdict.test->must_be_refused)
        return {};
    if (fault.configurations.size() == verdict.configurations.size() &&
        fault.configurations.size() > 3)
        return " (everywhere)";
    std::string labels;
    for (const Configuration& configuration : fault.configurations)
        labels += (labels.empty() ? "" : ", ") + configuration.label();
    return " (" + labels + ")";
}

/// For each column that the program ran in, whether it passed there.
std::map<std::string_view, bool> results_by_column(const Verdict& verdict) {
    if (verdict.test->must_be_refused)
        return {{reject_column, verdict.passed()}};
    std::map<std::string_view, bool> results;
    for (const Configuration& configuration : verdict.configurations)
        results[configuration.column()] = true;
    for (const Fault& fault : verdict.faults) {
        for (const Configuration& configuration : fault.configurations)
            results[configuration.column()] = false;
    }
    return results;
}

std::string attributes(const Tally& tally) {
    return fmt::format(R"(tests="{}" failures="{}" errors="0" skipped="{}" time="{:.3f}")",
                       tally.total, tally.failed, tally.skipped, tally.seconds);
}

std::string junit_case(const Verdict& verdict) {
    const std::string opening =
        fmt::format(R"(    <testcase classname="{}" name="{}" time="{:.3f}")",
                    escape_xml_attribute(verdict.test->language->name),
                    escape_xml_attribute(verdict.test->path), verdict.seconds);
    if (verdict.was_skipped()) {
        return fmt::format("{}>\n      <skipped message=\"{}\"/>\n    </testcase>\n", opening,
                           escape_xml_attribute(verdict.test->skipped));
    }
    if (verdict.passed())
        return opening + "/>\n";
    return fmt::format("{}>\n      <failure message=\"{}\">{}</failure>\n    </testcase>\n",
                       opening, escape_xml_attribute(verdict.faults[0].reason),
                       escape_xml(describe_faults(verdict, false)));
}

} // namespace

std::string evidence_of(const Fault& fault) {
    std::string text = fault.detail;
    if (!fault.kept_in.empty())
        text += fmt::format("files: {}\n", visible(fault.kept_in));
    if (!fault.command.empty())
        text += fmt::format("reproduce: {}\n", on_one_line(fault.command));
    return text;
}

std::string describe_skip(const TestCase& test) {
    return fmt::format("SKIP {}: {}\n", visible(test.path), visible(test.skipped));
}

std::string describe_faults(const Verdict& verdict, bool colour) {
    std::string text;
    for (const Fault& fault : verdict.faults) {
        text += fmt::format("{} {}{}: {}\n{}\n", colour ? "\x1B[1;31mFAIL\x1B[0m" : "FAIL",
                            visible(verdict.test->path), where(fault, verdict),
                            visible(fault.reason), indented(evidence_of(fault)));
    }
    return text;
}

std::string summary(std::span<const Verdict> verdicts) {
    std::map<std::string_view, std::map<std::string_view, Tally>> rows;
    std::set<std::string_view> used;
    Tally all;
    for (const Verdict& verdict : verdicts) {
        all.add(verdict);
        for (const auto& [column, passed] : results_by_column(verdict)) {
            rows[verdict.test->language->name][column].add(passed);
            used.insert(column);
        }
    }

    std::string text;
    const auto add_line = [&](std::string_view title, const auto& cell) {
        text += fmt::format("{:<10}", title);
        for (const std::string_view column : column_order) {
            if (used.contains(column))
                text += fmt::format(" {:>11}", cell(column));
        }
        text += '\n';
    };
    if (!rows.empty())
        add_line("language", [](std::string_view column) { return column; });
    for (auto& row : rows) {
        add_line(row.first, [&](std::string_view column) {
            const Tally& tally = row.second[column];
            return tally.total == 0 ? "-"
                                    : fmt::format("{}/{}", tally.total - tally.failed, tally.total);
        });
    }
    text += fmt::format("{} passed, {} failed", all.total - all.failed - all.skipped, all.failed);
    return text + (all.skipped > 0 ? fmt::format(", {} skipped\n", all.skipped) : "\n");
}

std::string junit_report(std::span<const Verdict> verdicts) {
    std::map<std::string_view, std::pair<Tally, std::string>> suites;
    Tally all;
    for (const Verdict& verdict : verdicts) {
        auto& [tally, cases] = suites[verdict.test->language->name];
        tally.add(verdict);
        all.add(verdict);
        cases += junit_case(verdict);
    }
    std::string text = fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                                   "<testsuites name=\"polyc\" {}>\n",
                                   attributes(all));
    for (const auto& [language, suite] : suites) {
        text += fmt::format("  <testsuite name=\"{}\" {}>\n{}  </testsuite>\n",
                            escape_xml_attribute(language), attributes(suite.first), suite.second);
    }
    return text + "</testsuites>\n";
}

} // namespace polyc::suites
