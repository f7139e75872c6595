// `polyc test`: runs a regression suite, and prints its failures and a summary.
#include "driver/commands.hpp"
#include "driver/compiler_flags.hpp"
#include "driver/options.hpp"
#include "system/file.hpp"
#include "system/terminal.hpp"
#include "tools/suites/report.hpp"
#include "tools/suites/schedule.hpp"
#include "tools/suites/screening.hpp"

namespace polyc::driver {
namespace {

using suites::Verdict;

void set_shard(suites::Selection& selection, Value text) {
    const std::size_t slash = text.find('/');
    if (slash == std::string::npos)
        throw Failure("'{}' is not of the form I/N, such as 1/4", text);
    selection.shard_count = number<std::size_t>(text.substr(slash + 1), 1, 1'000'000);
    selection.shard = number<std::size_t>(text.substr(0, slash), 1, selection.shard_count);
}

Flags own_flags(suites::Selection& selection, suites::Settings& settings, std::string& junit) {
    return {
        {"--shard", "I/N", "Only the I-th of N shares of the programs, from 1",
         [&](Value text) { set_shard(selection, text); }},
        backends_flag(settings),
        levels_flag(settings),
        verify_flag(settings.verify),
        check_flag(settings.check),
        assembler_flag(settings.assembler),
        {"--cpu", "CPU", "Run native code for sse2 or avx2, not for this processor",
         [&](Value name) { settings.cpu = choice<ir::Cpu>(name, ir::cpu_names); }},
        switch_flag("--bless", "Write NAME.out and NAME.status where all back ends agree",
                    settings.bless),
        {"--junit", "FILE", "Write a JUnit XML report",
         [&](Value path) { junit = not_empty(path); }},
    };
}

void print_faults(const Verdict& verdict) {
    print_output(suites::describe_faults(verdict, wants_colour(StandardStream::Output)));
}

/// Prints each failure as soon as it is known, and on a terminal a progress bar below them.
std::vector<Verdict> run_and_show(const suites::Suite& suite, const suites::Settings& settings) {
    const InterruptsHeld held; // Ctrl-C waits until the progress bar is erased.
    StatusLine status;
    const auto on_verdict = [&](const Verdict& verdict) {
        if (verdict.was_skipped()) {
            status.erase();
            print_output(suites::describe_skip(*verdict.test));
        }
        // Blessing can still fail a program, so then the reports wait.
        if (!verdict.passed() && !settings.bless) {
            status.erase();
            print_faults(verdict);
        }
    };
    const auto on_progress = [&](const suites::Progress& now) {
        status.show_progress(now.finished_trials, now.all_trials,
                             fmt::format("runs, {} failed", now.failed_tests));
    };
    return suites::run_suite(suite, settings, {on_verdict, on_progress});
}

int test_suite(CommandLine& line) {
    suites::Selection selection;
    suites::Settings settings;
    std::string junit;
    if (!line.parse(suite_flags(selection, settings, line.polyc) +
                    own_flags(selection, settings, junit) +
                    compiler_flags(settings.compiler, line.polyc)))
        return success_status;
    check_compiler_flags(settings.compiler);
    if (!settings.keep.empty() && !settings.has_other_compiler())
        throw Failure("--keep needs --compiler");
    selection.paths = line.files;
    selection.includes_vm_code =
        !settings.has_other_compiler() &&
        std::count(settings.backends.begin(), settings.backends.end(), Backend::Vm) > 0;

    suites::Suite suite = suites::find_suite(selection, line.polyc.languages);
    suites::refuse_to_overwrite(suite, junit);
    if (settings.strict && settings.has_other_compiler())
        suites::skip_undefined_programs(suite.tests, settings);
    std::vector<Verdict> verdicts = run_and_show(suite, settings);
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
                "  polyc test --compiler './mycc {source} -o {output}' tests\n"
                "  polyc test --strict --produces vm --compiler 'python3 lpis.py' tests",
    .run = test_suite,
};

} // namespace polyc::driver
