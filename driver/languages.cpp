// `polyc languages`: lists the front-ends and their extensions.
#include "driver/commands.hpp"
#include "system/terminal.hpp"

#include <fmt/format.h>

namespace polyc::driver {
namespace {

int list_languages(CommandLine& line) {
    if (!line.parse({}))
        return success_status;
    std::string text;
    for (const Language& language : line.polyc.languages.all()) {
        text += fmt::format("{:<10} {:<10} {}", language.name,
                            fmt::to_string(fmt::join(language.extensions, " ")), language.title);
        if (!language.other_names.empty())
            text += fmt::format(" (also --lang {})", fmt::join(language.other_names, ", "));
        text += '\n';
    }
    print_output(text);
    return success_status;
}

} // namespace

const Command languages_command = {
    .name = "languages",
    .operands = Operands::None,
    .summary = "List the front-ends and their extensions",
    .examples = "  polyc languages",
    .run = list_languages,
};

} // namespace polyc::driver
