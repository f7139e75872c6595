// `polyc check`: diagnostics only, each file by itself.
#include "driver/commands.hpp"
#include "driver/file_compilation.hpp"

namespace polyc::driver {
namespace {

constexpr std::array<std::string_view, 3> stage_names = {"tokens", "syntax", "ir"};

int check_file(const std::string& path, const Options& options) {
    try {
        FileCompilation compilation(options);
        compilation.add_file(path);
        return compilation.report();
    } catch (const Failure& failure) {
        // One unreadable file should not keep the others from being checked.
        return report_failure(failure.what());
    }
}

int check(CommandLine& line) {
    Options options(line);
    Stage& last_stage = options.compile.front_end.last_stage;
    const Flags own = {
        {"--stop-after", "STAGE", "Go no further than 'tokens' or 'syntax'",
         [&](Value name) { last_stage = choice<Stage>(name, stage_names); }},
        verify_flag(options.compile.verify),
        dialect_flag(options.compile.dialect),
    };
    if (!line.parse(source_flags(options) + own))
        return success_status;

    int worst = success_status;
    for (const std::string& path : line.files)
        worst = std::max(worst, check_file(path, options));
    return worst;
}

} // namespace

const Command check_command = {
    .name = "check",
    .operands = Operands::Files,
    .summary = "Give diagnostics only, for each file by itself",
    .examples = "  polyc check --strict *.grc\n"
                "  polyc check --stop-after syntax --diagnostics json *.ced",
    .run = check,
};

} // namespace polyc::driver
