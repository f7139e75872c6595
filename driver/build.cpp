// `polyc build`: links an executable.
#include "driver/commands.hpp"
#include "driver/file_compilation.hpp"
#include "system/file.hpp"

namespace polyc::driver {
namespace {

int build(CommandLine& line) {
    Options options(line);
    Backend backend = Backend::X64;
    const Flags own = {
        {"--backend", "B", "x86 or x86-64 (the default)",
         [&](Value name) { backend = choice<Backend>(name, native_backend_names); }},
        assembler_flag(options.assembler),
        line.output_flag(),
    };
    if (!line.parse(own + code_flags(options)))
        return success_status;
    if (line.output.empty()) {
        const std::string_view stem = without_extension(file_name_of(line.files[0]));
        line.set_output(std::string(stem == standard_stream ? "a.out" : stem));
    }

    FileCompilation compilation(options);
    const std::optional<std::string> executable = compilation.make_executable(line, backend);
    const int status = compilation.report();
    if (executable)
        write_file(line.output, *executable, FileKind::Executable);
    return status;
}

} // namespace

const Command build_command = {
    .name = "build",
    .operands = Operands::Files,
    .summary = "Link an executable",
    .examples = "  polyc build main.mml lib.gr8 -o program\n"
                "  polyc build --backend x86 -g -O0 main.mml helper.o",
    .run = build,
};

} // namespace polyc::driver
