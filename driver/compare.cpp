// `polyc compare`: the figures of several programs, as a table, as JSON or as a page.
#include "tools/views/compare/compare.hpp"

#include "driver/commands.hpp"
#include "driver/file_compilation.hpp"
#include "tools/transpiler/transpile.hpp"

namespace polyc::driver {
namespace {

int compare(CommandLine& line) {
    Options options(line);
    views::ComparisonSettings settings;
    const Flags own = {
        line.output_flag(),
        {"--json", "", "Write the figures as JSON",
         [&](Value) { settings.form = views::ComparisonForm::Json; }},
        level_flag(options),
        {"--max-steps", "N", "Stop a program after N instructions",
         [&](Value count) { settings.max_steps = number<std::uint64_t>(count); }},
    };
    if (!line.parse(own + source_flags(options)))
        return success_status;
    if (!line.output.empty() && settings.form != views::ComparisonForm::Json)
        settings.form = views::ComparisonForm::Page;

    options.compile =
        transpiler::options_for_transpiling(views::options_for_views(options.compile));
    views::Comparison comparison(settings);
    int worst = success_status;
    for (const std::string& path : line.files) {
        FileCompilation compilation(options);
        compilation.add_file(path);
        comparison.add(compilation);
        if (line.files.size() == 1)
            comparison.add_translations(compilation);
        worst = std::max(worst, compilation.report());
    }
    line.write_output(comparison.finish());
    return worst;
}

} // namespace

const Command compare_command = {
    .name = "compare",
    .operands = Operands::Files,
    .summary = "Set several programs side by side, or one in every language",
    .examples = "  polyc compare sieve.gr8 sieve.mml sieve.lpis\n"
                "  polyc compare sieve.gr8 sieve.grc -o sieve.html\n"
                "  polyc compare sieve.gr8 -o sieve.html",
    .run = compare,
};

} // namespace polyc::driver
