// `polyc build`: links an executable.
#include "driver/commands.hpp"
#include "driver/toolchain.hpp"
#include "system/file.hpp"

namespace polyc::driver {
namespace {

std::string executable_path(const Options& options) {
    if (!options.output.empty())
        return options.output;
    const std::string_view stem = without_extension(file_name_of(options.files[0]));
    return std::string(stem == standard_stream ? "a.out" : stem);
}

} // namespace

int build_command(const Options& options) {
    const std::string path = executable_path(options);
    refuse_to_overwrite_input(options, path);
    Compilation compilation(options);
    const std::optional<std::string> executable =
        make_executable(compilation, options.backend.value_or(Backend::X64));
    const int status = compilation.report();
    if (executable)
        write_file(path, *executable, FileKind::Executable);
    return status;
}

} // namespace polyc::driver
