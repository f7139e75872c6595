// One student's marks as Gradescope's results.json. The student reads the text at its top level, so
// that must say nothing of a test that is not visible.
#include "tools/grading/reports.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace polyc::grading {
namespace {

using Json = nlohmann::ordered_json;

Json test_json(const Item& item, const std::optional<suites::Fault>& fault) {
    return {{"name", item.name},
            {"score", fault ? 0 : rounded(item.points)},
            {"max_score", rounded(item.points)},
            {"status", fault ? "failed" : "passed"},
            {"output", fault ? fault->reason + '\n' + fault->detail : ""},
            {"visibility", name_of(item.visibility)}};
}

std::string remarks(const Scheme& scheme, const Marks& marks) {
    std::string text = marks.problem.empty() ? "" : marks.problem + '\n' + marks.build_messages;
    for (const Item& item : scheme.skipped) {
        if (item.visibility == Visibility::Visible)
            text += fmt::format("{} was skipped: {}\n", item.name, item.test->skipped);
    }
    return text;
}

} // namespace

std::string gradescope_results(const Scheme& scheme, const Marks& marks) {
    Json tests = Json::array();
    for (std::size_t index = 0; index < scheme.items.size(); ++index)
        tests.push_back(test_json(scheme.items[index], marks.faults[index]));
    const Json results = {{"score", rounded(marks.score)},
                          {"output", remarks(scheme, marks)},
                          {"tests", std::move(tests)}};
    return results.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

} // namespace polyc::grading
