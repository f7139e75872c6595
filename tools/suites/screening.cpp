#include "tools/suites/screening.hpp"

#include "runtime/text/errors.hpp"
#include "support/exit_status.hpp"
#include "tools/suites/difference.hpp"
#include "tools/suites/workers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

namespace polyc::suites {
namespace {

using Words = std::vector<std::string>;

constexpr std::chrono::duration<double> least_time_to_check = std::chrono::seconds(10);

/// Calls `polyc run` on the program, in the checking interpreter.
Completion interpret(const TestCase& test, const Settings& settings, const Words& flags) {
    const TemporaryFolder folder;
    Words words = {settings.polyc_path, "run", "-w", "--backend", "ir"};
    words.insert(words.end(), flags.begin(), flags.end());
    words.insert(words.end(), {"--lang", std::string(test.language->name),
                               std::filesystem::absolute(test.path), "--"});
    words.insert(words.end(), test.arguments.begin(), test.arguments.end());
    Process process = limited_process(settings.compiler, std::move(words), folder);
    process.input = test.input;
    // Checking is slow, and a tight limit for the students must not change which tests count.
    process.time_limit = std::max(process.time_limit, least_time_to_check);
    return run_process(process);
}

/// Finds the first message of this kind, and gives it as "line 3: what it says".
std::string first_message(const Completion& done, const TestCase& test, std::string_view kind) {
    const std::string file = std::filesystem::absolute(test.path).string() + ':';
    for (std::string_view line : lines_of(done.errors)) {
        const std::size_t at = line.find(kind, file.size());
        if (!line.starts_with(file) || at == std::string_view::npos)
            continue;
        line.remove_suffix(line.ends_with('\n') ? 1 : 0);
        return fmt::format("line {}: {}", std::atoi(&line[file.size()]),
                           line.substr(at + kind.size()));
    }
    return {};
}

/// Why the program's behaviour means nothing, if the interpreter found a reason.
std::string undefined_behaviour(const Completion& done, const TestCase& test) {
    const std::string error = first_message(done, test, text::error_prefix);
    const std::string finding = error.empty() ? first_message(done, test, " warning: ") : error;
    return finding.empty() ? "" : fmt::format("the manual does not say what it does ({})", finding);
}

std::string reason_to_skip(const TestCase& test, const Settings& settings) {
    const Completion strictly = interpret(test, settings, {"--strict"});
    const std::string error = first_message(strictly, test, ": error: ");
    if (strictly.exited_with(errors_status) && !error.empty()) {
        // A program that polyc refuses in any case is left to the word of the suite's author.
        const bool is_extension = interpret(test, settings, {"--dry-run"}).exited_with(0);
        return is_extension ? fmt::format("it uses an extension ({})", error) : "";
    }
    if (std::string reason = undefined_behaviour(strictly, test); !reason.empty())
        return reason;
    const int status = test.status.value_or(test.output ? 0 : strictly.status);
    if (settings.compiler.produces == Product::VmCode && strictly.ending == Ending::Exited &&
        status != 0)
        return fmt::format("it exits with status {}, which the real VMs cannot do", status);
    return {};
}

void supply_expectation(TestCase& test, const Settings& settings) {
    const Completion done = interpret(test, settings, {});
    if (done.ending != Ending::Exited) {
        test.skipped = "it has no .out file, and under polyc it " + describe_ending(done);
    } else if (!done.exited_with(0) && !interpret(test, settings, {"--dry-run"}).exited_with(0)) {
        test.skipped = "it has no .out file, and polyc refuses it";
    } else {
        test.skipped = undefined_behaviour(done, test);
        test.output = done.output;
        test.status = test.status.value_or(done.status);
    }
}

bool is_to_be_run(const TestCase& test) {
    return !test.must_be_refused && test.skipped.empty() && test.defect.empty();
}

} // namespace

void skip_undefined_programs(std::span<TestCase> tests, const Settings& settings) {
    run_jobs(tests.size(), settings.jobs, [&](std::size_t index) {
        if (is_to_be_run(tests[index]))
            tests[index].skipped = reason_to_skip(tests[index], settings);
    });
}

void supply_expectations(std::span<TestCase> tests, const Settings& settings) {
    run_jobs(tests.size(), settings.jobs, [&](std::size_t index) {
        if (is_to_be_run(tests[index]) && !tests[index].output)
            supply_expectation(tests[index], settings);
    });
}

} // namespace polyc::suites
