// `polyc lsp`: a language server on standard input and output, or the editors' syntax files.
#include "driver/commands.hpp"
#include "driver/options.hpp"
#include "system/streams.hpp"
#include "tools/lsp/server.hpp"
#include "tools/syntax/syntax.hpp"

#include <unistd.h>

namespace polyc::driver {
namespace {

int serve(CommandLine& line) {
    lsp::Settings settings{line.polyc.languages};
    std::string syntax_folder;
    const Flags flags = {
        language_flag(settings.languages, settings.language,
                      "The language of files whose extension gives none"),
        strict_flag(settings.compile.front_end.strict),
        {"-w", "", "Give no warnings",
         [&](Value) { settings.compile.warnings = WarningPolicy::Ignore; }},
        dialect_flag(settings.compile.dialect),
        {"--stdio", "", "Changes nothing; some editors pass it", [](Value) {}},
        {"--write-syntax", "DIR", "Write syntax files for Vim and VS Code there, and do not serve",
         [&](Value folder) { syntax_folder = not_empty(folder); }},
    };
    if (!line.parse(flags))
        return success_status;
    if (!syntax_folder.empty()) {
        syntax::write_syntax_files(settings.languages, syntax_folder);
        return success_status;
    }
    DescriptorFile input(STDIN_FILENO);
    DescriptorFile output(STDOUT_FILENO);
    return lsp::serve(settings, input, output) ? success_status : errors_status;
}

} // namespace

const Command lsp_command = {
    .name = "lsp",
    .operands = Operands::None,
    .summary = "Serve an editor, with the Language Server Protocol on standard input and output",
    .examples = "  polyc lsp --strict\n"
                "  polyc lsp --write-syntax out",
    .run = serve,
};

} // namespace polyc::driver
