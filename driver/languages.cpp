// `polyc languages`: lists the front-ends and their extensions.
#include "driver/commands.hpp"
#include "system/file.hpp"
#include "system/terminal.hpp"

#include <fmt/format.h>

namespace polyc::driver {

int languages_command(const Options& options) {
    std::string text;
    for (const Language& language : options.languages.all()) {
        text += fmt::format("{:<10} {:<10} {}", language.name,
                            fmt::to_string(fmt::join(language.extensions, " ")), language.title);
        if (!language.other_names.empty())
            text += fmt::format(" (also --lang {})", fmt::join(language.other_names, ", "));
        text += '\n';
    }
    print_output(text);
    return success_status;
}

} // namespace polyc::driver
