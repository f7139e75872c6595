#include "driver/compiler_flags.hpp"

#include "driver/options.hpp"

namespace polyc::driver {
namespace {

Flag whitespace_flag(suites::Settings& settings) {
    return switch_flag("--ignore-whitespace", "Compare outputs with all white space deleted",
                       settings.ignore_whitespace);
}

} // namespace

Flags compiler_flags(suites::TestedCompiler& compiler, const Installation& polyc) {
    compiler.runtime_folders = polyc.runtime_folders;
    return {
        {"--compiler", "COMMAND", "Another compiler, which makes {output} from {source}",
         [&](Value command) { compiler.command = not_empty(command); }},
        {"--produces", "WHAT", "What it makes: executable (the default), asm or vm",
         [&](Value name) {
             compiler.produces = choice<suites::Product>(name, suites::product_names);
         }},
        {"--timeout", "SECONDS", "The time limit of each compilation and each run (10)",
         [&](Value seconds) { compiler.timeout = number<double>(seconds, 0.001, 1e6); }},
        dialect_flag(compiler.dialect),
    };
}

void check_compiler_flags(const suites::TestedCompiler& compiler) {
    if (compiler.command.empty() && compiler.produces != suites::Product::Executable)
        throw Failure("--produces needs --compiler");
    suites::check_tools(compiler);
}

Flag jobs_flag(std::size_t& jobs) {
    return {"-j,--jobs", "N", "How many to run at a time (one for each processor by default)",
            [&](Value count) { jobs = number<std::size_t>(count, 1, 256); }};
}

Flags suite_flags(suites::Selection& selection, suites::Settings& settings,
                  const Installation& polyc) {
    settings.polyc_path = polyc.executable;
    settings.polyc_name = polyc.called_as;
    return {
        language_flag(polyc.languages, selection.language, "Only the programs in this language"),
        {"--filter", "TEXT", "Only the programs whose path has this text",
         [&](Value text) { selection.filter = text; }},
        switch_flag("--strict", "Keep to the manuals; another compiler skips what goes beyond them",
                    settings.strict),
        whitespace_flag(settings),
        {"--keep", "DIR", "Leave there the files of another compiler's failures",
         [&](Value path) { settings.keep = not_empty(path); }},
        jobs_flag(settings.jobs),
    };
}

Flag backends_flag(suites::Settings& settings) {
    return {"--backends", "A,B", "Some of x86, x86-64, vm and ir (all by default)",
            [&](Value list) { settings.backends = choices<Backend>(list, backend_names); }};
}

Flag levels_flag(suites::Settings& settings) {
    return {"--levels", "A,B", "Some of 0, 1 and 2 (all by default)",
            [&](Value list) { settings.levels = choices<int>(list, level_names); }};
}

Flags subject_flags(suites::Settings& settings, const Installation& polyc) {
    settings.polyc_path = polyc.executable;
    return compiler_flags(settings.compiler, polyc) +
           Flags{whitespace_flag(settings), backends_flag(settings), levels_flag(settings)};
}

} // namespace polyc::driver
