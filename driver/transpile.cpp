// `polyc transpile`: says a program, or a suite, in another language.
#include "driver/commands.hpp"
#include "driver/file_compilation.hpp"
#include "system/terminal.hpp"
#include "tools/suites/translation.hpp"

#include <filesystem>

namespace polyc::driver {
namespace {

int transpile_file(CommandLine& line, Options& options, const transpiler::Target& target,
                   bool is_exact) {
    options.compile = transpiler::options_for_transpiling(options.compile);
    FileCompilation compilation(options);
    const Unit& unit = compilation.add_file(line.files[0]);
    if (compilation.diagnostics.has_errors())
        return compilation.report();

    const transpiler::Transpiled result = transpiler::transpile(unit, target, is_exact);
    for (const transpiler::Remark& refusal : result.refusals)
        compilation.diagnostics.error(refusal.position, Code::NotPortable, "{}", refusal.message);
    if (const int status = compilation.report(); status != success_status)
        return status;
    for (const transpiler::Remark& note : result.notes) {
        const std::string place =
            note.position ? compilation.sources.describe(note.position) : unit.file->name();
        print_error(fmt::format("{}: note: {}\n", place, note.message));
    }
    line.write_output(result.text);
    return success_status;
}

int transpile(CommandLine& line) {
    Options options(line);
    const transpiler::Target* target = nullptr;
    bool is_exact = false;
    const Flags own = {
        required({"--to", "LANGUAGE", "gr8, mml, cedilha, lpis, grace or c",
                  [&](Value name) { target = &transpiler::target_named(name); }}),
        switch_flag("--exact", "Give the same output and status on every input, or refuse",
                    is_exact),
        line.output_flag(),
    };
    if (!line.parse(own + source_flags(options)))
        return success_status;
    if (line.files.size() > 1)
        throw Failure("transpile takes one file, or one folder");
    std::error_code ignored;
    if (!std::filesystem::is_directory(line.files[0], ignored))
        return transpile_file(line, options, *target, is_exact);

    if (line.output.empty() || line.output == "-")
        throw Failure("name a folder for the translated suite with -o");
    const suites::TranslatedSuite suite =
        suites::translate_suite({line.files[0], line.output, *target, is_exact, options.language,
                                 options.compile.front_end.strict},
                                options.languages);
    print_output(suite.report);
    return suite.translated > 0 ? success_status : errors_status;
}

} // namespace

const Command transpile_command = {
    .name = "transpile",
    .operands = Operands::Files,
    .summary = "Say a program or a suite in another language, or in C",
    .examples = "  polyc transpile --to grace sieve.gr8\n"
                "  polyc transpile --to c --exact sieve.mml -o sieve.c\n"
                "  polyc transpile --to mml gr8-tests -o mml-tests",
    .run = transpile,
};

} // namespace polyc::driver
