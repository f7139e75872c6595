// `polyc check`: diagnostics only, each file by itself.
#include "driver/commands.hpp"
#include "driver/compilation.hpp"
#include "support/failure.hpp"

#include <algorithm>

namespace polyc::driver {
namespace {

int check_file(const Options& options, const std::string& path) {
    Compilation compilation(options);
    const Language& language = compilation.language_of(path);
    if (const SourceFile* file = compilation.load(path)) {
        if (is_vm_code(language))
            compilation.check_vm_code(*file);
        else
            compilation.translate(*file, language, options.last_stage);
    }
    return compilation.report();
}

} // namespace

int check_command(const Options& options) {
    int worst = success_status;
    for (const std::string& path : options.files) {
        try {
            worst = std::max(worst, check_file(options, path));
        } catch (const Failure& failure) {
            // One unreadable file should not cost a whole class its verdicts.
            worst = report_failure(failure.what());
        }
    }
    return worst;
}

} // namespace polyc::driver
