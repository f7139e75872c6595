// `polyc check`: diagnostics only, each file by itself.
#include "driver/commands.hpp"
#include "driver/file_compilation.hpp"
#include "frontends/cedilha/verdict.hpp"
#include "system/terminal.hpp"

namespace polyc::driver {
namespace {

constexpr std::array<std::string_view, 3> stage_names = {"tokens", "syntax", "ir"};

int check_file(const std::string& path, const Options& options) {
    try {
        FileCompilation compilation(options);
        compilation.check_main_name(compilation.add_file(path));
        return compilation.report();
    } catch (const Failure& failure) {
        // One unreadable file should not keep the others from being checked.
        return report_failure(failure.what());
    }
}

/// With several files, each line starts with the file's name and a tab.
int print_verdicts(const CommandLine& line, Options options, cedilha::Question question) {
    options.compile.front_end.strict = true;
    options.compile.front_end.last_stage = cedilha::last_stage_for(question);
    options.compile.max_errors = 0;
    options.compile.warnings = WarningPolicy::Ignore;
    for (const std::string& path : line.files) {
        if (language_of(path, options).name != "cedilha")
            throw Failure("--verdict is the answer of Ç's course, and '{}' is not in Ç", path);
        FileCompilation compilation(options);
        compilation.add_file(path);
        print_output((line.files.size() > 1 ? path + '\t' : "") +
                     cedilha::verdict(question, compilation.diagnostics) + '\n');
    }
    return success_status;
}

int check(CommandLine& line) {
    Options options(line);
    Stage& last_stage = options.compile.front_end.last_stage;
    std::optional<cedilha::Question> question;
    const Flags own = {
        {"--stop-after", "STAGE", "Go no further than 'tokens' or 'syntax'",
         [&](Value name) { last_stage = choice<Stage>(name, stage_names); }},
        {"--verdict", "KIND", "For Ç, print only its course's answer: 'syntax' or 'names'",
         [&](Value name) { question = choice<cedilha::Question>(name, cedilha::question_names); }},
        verify_flag(options.compile.verify),
        dialect_flag(options.compile.dialect),
    };
    if (!line.parse(source_flags(options) + own))
        return success_status;
    if (question)
        return print_verdicts(line, options, *question);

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
