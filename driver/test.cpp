// `polyc test`: runs a regression suite, and prints its failures and a summary.
#include "driver/commands.hpp"
#include "driver/options.hpp"
#include "system/file.hpp"
#include "system/terminal.hpp"
#include "tools/suites/report.hpp"
#include "tools/suites/schedule.hpp"

namespace polyc::driver {
namespace {

using suites::TestCase;
using suites::Verdict;

void set_shard(suites::Selection& selection, Value text) {
    const std::size_t slash = text.find('/');
    if (slash == std::string::npos)
        throw Failure("'{}' is not of the form I/N, such as 1/4", text);
    selection.shard_count = number<std::size_t>(text.substr(slash + 1), 1, 1'000'000);
    selection.shard = number<std::size_t>(text.substr(0, slash), 1, selection.shard_count);
}

Flags selection_flags(suites::Selection& selection, const LanguageList& languages) {
    return {
        language_flag(languages, selection.language, "Only the programs in this language"),
        {"--filter", "TEXT", "Only the programs whose path has this text",
         [&](Value text) { selection.filter = text; }},
        {"--shard", "I/N", "Only the I-th of N shares of the programs, from 1",
         [&](Value text) { set_shard(selection, text); }},
    };
}

Flags settings_flags(suites::Settings& settings) {
    return {
        {"--backends", "A,B", "Some of x86, x86-64, vm and ir (all by default)",
         [&](Value list) { settings.backends = choices<Backend>(list, backend_names); }},
        {"--levels", "A,B", "Some of 0, 1 and 2 (all by default)",
         [&](Value list) { settings.levels = choices<int>(list, level_names); }},
        strict_flag(settings.strict),
        verify_flag(settings.verify),
        dialect_flag(settings.dialect),
        switch_flag("--ignore-whitespace", "Compare outputs with all white space deleted",
                    settings.ignore_whitespace),
        {"-j,--jobs", "N", "Runs at a time (one for each processor by default)",
         [&](Value count) { settings.jobs = number<std::size_t>(count, 1, 256); }},
        {"--timeout", "SECONDS", "The time limit of each run (10)",
         [&](Value seconds) { settings.timeout = number<double>(seconds, 0.001, 1e6); }},
        switch_flag("--bless", "Write NAME.out and NAME.status where all back ends agree",
                    settings.bless),
        {"--compiler", "COMMAND", "Test another compiler, which makes {output} from {source}",
         [&](Value command) { settings.compiler = not_empty(command); }},
    };
}

void refuse_to_overwrite_suite(const std::string& report, std::span<const TestCase> tests) {
    for (const TestCase& test : tests) {
        for (const std::string& path :
             {test.path, test.input_path, test.output_path, test.status_path}) {
            if (would_overwrite(report, path))
                throw Failure("the report '{}' would overwrite a file of the suite", path);
        }
    }
}

void print_faults(const Verdict& verdict) {
    print_output(suites::describe_faults(verdict, wants_colour(StandardStream::Output)));
}

/// Prints each failure as soon as it is known, and on a terminal a progress bar below them.
std::vector<Verdict> run_and_show(std::span<const TestCase> tests,
                                  const suites::Settings& settings) {
    const InterruptsHeld held; // Ctrl-C waits until the progress bar is erased.
    StatusLine status;
    const auto on_verdict = [&](const Verdict& verdict) {
        // Blessing can still fail a program, so then the reports wait.
        if (!verdict.passed() && !settings.bless) {
            status.erase();
            print_faults(verdict);
        }
    };
    const auto on_progress = [&](const suites::Progress& now) {
        status.show(suites::progress_bar(now.finished_trials, now.all_trials, now.failed_tests));
    };
    return suites::run_suite(tests, settings, {on_verdict, on_progress});
}

int test_suite(CommandLine& line) {
    suites::Selection selection;
    suites::Settings settings;
    std::string junit;
    const Flag junit_flag = {"--junit", "FILE", "Write a JUnit XML report",
                             [&](Value path) { junit = not_empty(path); }};
    if (!line.parse(selection_flags(selection, line.polyc.languages) + settings_flags(settings) +
                    Flags{junit_flag}))
        return success_status;
    settings.polyc_path = line.polyc.executable;
    settings.polyc_name = line.polyc.called_as;
    selection.paths = line.files;
    selection.includes_vm_code =
        settings.compiler.empty() &&
        std::count(settings.backends.begin(), settings.backends.end(), Backend::Vm) > 0;

    const std::vector<TestCase> tests = suites::find_tests(selection, line.polyc.languages);
    refuse_to_overwrite_suite(junit, tests);
    std::vector<Verdict> verdicts = run_and_show(tests, settings);
    if (settings.bless) {
        for (const std::string& path : suites::bless(verdicts, settings))
            print_output(fmt::format("blessed {}\n", path));
        std::for_each(verdicts.begin(), verdicts.end(), print_faults);
    }
    print_output(suites::summary(verdicts));
    if (!junit.empty())
        write_file(junit, suites::junit_report(verdicts));
    const bool all_passed = std::all_of(verdicts.begin(), verdicts.end(),
                                        [](const Verdict& verdict) { return verdict.passed(); });
    return all_passed ? success_status : errors_status;
}

} // namespace

const Command test_command = {
    .name = "test",
    .operands = Operands::Paths,
    .summary = "Run a regression suite",
    .examples = "  polyc test examples\n"
                "  polyc test --backends vm --levels 0,2 --junit report.xml tests\n"
                "  polyc test --compiler './mycc {source} -o {output}' tests",
    .run = test_suite,
};

} // namespace polyc::driver
