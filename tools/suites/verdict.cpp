#include "tools/suites/verdict.hpp"

#include "support/exit_status.hpp"
#include "system/file.hpp"
#include "tools/suites/difference.hpp"
#include "tools/suites/refusals.hpp"

#include <algorithm>
#include <cstdio>
#include <map>

namespace polyc::suites {
namespace {

std::optional<Fault> fault(const Trial& trial, std::string reason, std::string detail = {}) {
    detail += first_lines(trial.completion.errors);
    if (!trial.messages.empty())
        detail += "the compiler said:\n" + indented(first_and_last_lines(trial.messages));
    return Fault{
        {trial.configuration}, std::move(reason), std::move(detail), trial.command, trial.kept_in};
}

std::optional<Fault> judge_refusal(const TestCase& test, const Trial& trial) {
    const Completion& done = trial.completion;
    if (trial.compiled)
        return fault(trial, "accepted, but must be refused");
    const bool is_polyc = trial.configuration.backend.has_value();
    if (is_polyc && !done.exited_with(errors_status))
        return fault(trial, "not refused: the compiler " + describe_ending(done));
    if (const std::string accident = accident_of(done, trial.messages); !accident.empty())
        return fault(trial, "not refused: the compiler " + accident);
    if (!test.lines || names_line(is_polyc ? done.errors : trial.messages, test.path, *test.lines))
        return std::nullopt;
    const auto [first, last] = *test.lines;
    return fault(trial, "refused, but the message does not name " +
                            (first == last ? fmt::format("line {}", first)
                                           : fmt::format("a line from {} to {}", first, last)));
}

std::optional<Fault> judge_run(const TestCase& test, const Trial& trial, const Settings& settings) {
    const Completion& done = trial.completion;
    if (!trial.problem.empty())
        return fault(trial, trial.problem);
    if (!trial.compiled)
        return fault(trial, "did not compile: the compiler " + describe_ending(done));
    if (done.ending != Ending::Exited)
        return fault(trial, describe_ending(done));
    if (settings.bless)
        return std::nullopt;

    const int status = test.status.value_or(test.output ? 0 : done.status);
    const std::string wrong_status =
        done.status == status ? ""
                              : fmt::format("wrong status: {}, expected {}", done.status, status);
    if (test.output && !matches(done.output, *test.output, settings.ignore_whitespace)) {
        return fault(
            trial, wrong_status.empty() ? "wrong output" : "wrong output and " + wrong_status,
            difference(decode_text(*test.output).text, done.output, settings.ignore_whitespace));
    }
    return wrong_status.empty() ? std::nullopt : fault(trial, wrong_status);
}

bool behave_alike(const Trial& one, const Trial& other, const Settings& settings) {
    // polyc's own back ends must print exactly the same bytes.
    const bool is_lenient =
        settings.ignore_whitespace && !(one.configuration.backend && other.configuration.backend);
    return one.completion.status == other.completion.status &&
           (is_lenient ? matches(one.completion.output, other.completion.output, true)
                       : one.completion.output == other.completion.output);
}

/// Picks the trial that the most others agree with, or the first such if there is a tie.
const Trial& majority(std::span<const Trial* const> trials, const Settings& settings) {
    const auto supporters = [&](const Trial* trial) {
        return std::count_if(trials.begin(), trials.end(), [&](const Trial* other) {
            return behave_alike(*trial, *other, settings);
        });
    };
    return **std::max_element(trials.begin(), trials.end(), [&](const Trial* a, const Trial* b) {
        return supporters(a) < supporters(b);
    });
}

std::optional<Fault> judge_agreement(const Trial& trial, const Trial& model,
                                     const Settings& settings) {
    const Completion& done = trial.completion;
    const Completion& usual = model.completion;
    if (behave_alike(trial, model, settings))
        return std::nullopt;
    std::string reason = "differs from " + model.configuration.label();
    if (done.status != usual.status)
        reason += fmt::format(": status {}, not {}", done.status, usual.status);
    return fault(trial, reason,
                 done.output == usual.output ? "" : difference(usual.output, done.output, false));
}

/// Records a fault, if one was found. Configurations that fail in the same way share one entry.
bool add(std::vector<Fault>& faults, std::optional<Fault> found) {
    if (!found)
        return false;
    const auto same = std::find_if(faults.begin(), faults.end(), [&](const Fault& known) {
        return known.reason == found->reason && known.detail == found->detail;
    });
    if (same == faults.end())
        faults.push_back(std::move(*found));
    else
        same->configurations.push_back(found->configurations[0]);
    return true;
}

void record(const TestCase& test, const Behaviour& behaviour, const Settings& settings,
            std::vector<std::string>& changed) {
    if (!test.output ||
        !(behaviour.output == *test.output ||
          (settings.ignore_whitespace && matches(behaviour.output, *test.output, true)))) {
        write_file(test.output_path, behaviour.output);
        changed.push_back(test.output_path);
    }
    if (behaviour.status != test.status.value_or(0)) {
        if (behaviour.status != 0 || std::remove(test.status_path.c_str()) != 0)
            write_file(test.status_path, fmt::format("{}\n", behaviour.status));
        changed.push_back(test.status_path);
    }
}

} // namespace

Verdict judge(const TestCase& test, std::span<const Trial> trials, const Settings& settings) {
    Verdict verdict;
    verdict.test = &test;
    std::vector<const Trial*> sound;
    for (const Trial& trial : trials) {
        verdict.configurations.push_back(trial.configuration);
        verdict.seconds += trial.seconds;
        verdict.was_accepted |= !trial.configuration.backend && trial.compiled;
        if (!test.defect.empty())
            add(verdict.faults, Fault{{trial.configuration}, test.defect});
        else if (test.must_be_refused)
            add(verdict.faults, judge_refusal(test, trial));
        else if (!add(verdict.faults, judge_run(test, trial, settings)))
            sound.push_back(&trial);
    }
    if (sound.empty())
        return verdict;
    const Trial& model = majority(sound, settings);
    for (const Trial* trial : sound)
        add(verdict.faults, judge_agreement(*trial, model, settings));
    if (settings.bless && verdict.passed())
        verdict.agreed = {model.completion.output, model.completion.status};
    return verdict;
}

std::vector<std::string> bless(std::span<Verdict> verdicts, const Settings& settings) {
    std::map<std::string, std::vector<Verdict*>> namesakes;
    for (Verdict& verdict : verdicts) {
        if (!verdict.test->must_be_refused && !verdict.was_skipped())
            namesakes[verdict.test->output_path].push_back(&verdict);
    }
    std::vector<std::string> changed;
    for (const auto& [path, group] : namesakes) {
        const std::optional<Behaviour>& agreed = group[0]->agreed;
        const bool alike = std::all_of(group.begin(), group.end(), [&](const Verdict* other) {
            return other->agreed == agreed;
        });
        if (alike && agreed) {
            record(*group[0]->test, *agreed, settings, changed);
            continue;
        }
        for (Verdict* verdict : group) {
            if (verdict->passed())
                verdict->faults.push_back(
                    {verdict->configurations, "differs from another program of the same name"});
        }
    }
    return changed;
}

} // namespace polyc::suites
