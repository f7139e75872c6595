// `polyc explain`: writes a page that follows one program through every stage.
#include "tools/views/explain/explain.hpp"

#include "driver/commands.hpp"
#include "driver/file_compilation.hpp"
#include "system/file.hpp"
#include "system/terminal.hpp"

namespace polyc::driver {
namespace {

int explain(CommandLine& line) {
    Options options(line);
    const Flags own = {line.output_flag(), level_flag(options), cpu_flag(options.compile.cpu),
                       passes_flag(options), dialect_flag(options.compile.dialect)};
    if (!line.parse(own + source_flags(options)))
        return success_status;
    if (line.files.size() > 1)
        throw Failure("explain takes one file; 'polyc compare' takes several");
    const std::string& path = line.files[0];
    if (line.output.empty() && is_terminal(StandardStream::Output)) {
        throw Failure("a page is not for a terminal; name a file for it, as in -o {}.html",
                      path == standard_stream ? "page" : without_extension(file_name_of(path)));
    }

    options.compile = views::options_for_views(options.compile);
    FileCompilation compilation(options);
    compilation.add_file(path);
    line.write_output(views::explain(compilation));
    return compilation.report();
}

} // namespace

const Command explain_command = {
    .name = "explain",
    .operands = Operands::Files,
    .summary = "Make a page that follows one program through every stage",
    .examples = "  polyc explain sieve.mml -o sieve.html",
    .run = explain,
};

} // namespace polyc::driver
