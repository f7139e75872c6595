// `polyc stress`: looks for a compiler's faults, and leaves a small test for each.
#include "tools/reducer/stress.hpp"

#include "driver/commands.hpp"
#include "driver/compiler_flags.hpp"
#include "driver/generator_flags.hpp"
#include "driver/options.hpp"
#include "support/wording.hpp"
#include "system/terminal.hpp"
#include "tools/reducer/report.hpp"

#include <filesystem>

namespace polyc::driver {
namespace {

using reducer::StressSettings;

void set_seeds(StressSettings& settings, Value text) {
    const std::size_t dash = text.find('-');
    settings.first_seed = number<std::uint64_t>(text.substr(0, dash));
    settings.last_seed = dash == std::string::npos
                             ? settings.first_seed
                             : number<std::uint64_t>(text.substr(dash + 1), settings.first_seed);
}

Flags own_flags(StressSettings& settings, bool& is_unportable) {
    return {
        {"--seeds", "A-B", "The seeds to try, each of which gives two programs (1-20)",
         [&](Value text) { set_seeds(settings, text); }},
        {"--size", "N", "The size of the largest programs (60)",
         [&](Value size) {
             settings.programs.size = number<int>(size, 1, generator::Settings::largest_size);
         }},
        switch_flag("--beyond-manual", "Also rely on what only polyc defines, such as wrapping",
                    is_unportable),
        switch_flag("--first", "Stop at the first fault", settings.stops_at_first),
        {"-o,--output", "DIR", "Where to leave the suite (faults)",
         [&](Value path) { settings.folder = not_empty(path); }},
    };
}

void print_result(const reducer::StressResult& result, const StressSettings& settings) {
    std::size_t failures = 0;
    for (const reducer::Finding& finding : result.findings) {
        print_output(
            describe(finding.reduction, finding.path, wants_colour(StandardStream::Output)));
        if (finding.failures > 1)
            print_output(fmt::format("  {} programs came down to this\n", finding.failures));
        print_output("\n");
        failures += finding.failures;
    }
    const std::string tried = counted(result.programs, "program");
    print_output(failures == 0
                     ? fmt::format("{} tried, no fault found\n", tried)
                     : fmt::format("{} tried, {} failed: {} left in {}\n", tried, failures,
                                   counted(result.findings.size(), "fault"), settings.folder));
}

int stress_compiler(CommandLine& line) {
    suites::Settings tested;
    StressSettings settings;
    const Language* language = nullptr;
    bool is_unportable = false;
    const Flags first = {
        required(language_flag(line.polyc.languages, language, "The language to test"))};
    if (!line.parse(first + subject_flags(tested, line.polyc) + own_flags(settings, is_unportable) +
                    feature_flags(settings.programs)))
        return success_status;
    check_compiler_flags(tested.compiler);
    std::error_code ignored;
    if (file_exists(settings.folder) && !std::filesystem::is_directory(settings.folder, ignored))
        throw Failure("'{}' is not a folder", settings.folder);
    settings.programs.portable = tested.has_other_compiler() && !is_unportable;

    const InterruptsHeld held; // Ctrl-C only ends the search, so the findings are still shown.
    StatusLine status;
    const auto show = [&](const reducer::StressProgress& now) {
        const std::uint64_t seeds =
            std::max<std::uint64_t>(settings.last_seed - settings.first_seed + 1, 1);
        status.show_progress(now.seeds_done, seeds,
                             fmt::format("seeds, {}{}", counted(now.faults, "fault"),
                                         now.tokens_left == 0
                                             ? ""
                                             : fmt::format("; reducing, {} left",
                                                           counted(now.tokens_left, "token"))));
    };
    const reducer::StressResult result =
        stress(*language, line.polyc.languages, tested, settings, show);
    status.erase();
    print_result(result, settings);
    return result.findings.empty() ? success_status : errors_status;
}

} // namespace

const Command stress_command = {
    .name = "stress",
    .operands = Operands::None,
    .summary = "Look for a compiler's faults with random programs",
    .examples = "  polyc stress --lang lpis --produces vm --compiler './mycc' -o faults\n"
                "  polyc stress --lang mml --seeds 1-200     # polyc's own back ends",
    .run = stress_compiler,
};

} // namespace polyc::driver
