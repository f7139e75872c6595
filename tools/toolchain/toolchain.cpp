#include "tools/toolchain/toolchain.hpp"

#include "backends/x86/elf/elf.hpp"
#include "support/failure.hpp"
#include "system/file.hpp"
#include "system/process.hpp"
#include "tools/toolchain/link_errors.hpp"

namespace polyc::toolchain {
namespace {

/// ld would take a leading `-` for an option and a leading `@` for a file of options.
std::string as_file_argument(const std::string& path) {
    return path.starts_with('/') ? path : "./" + path;
}

/// The tool is made to speak English, because we read some of ld's messages.
Completion run_tool(std::vector<std::string> arguments, std::string input = {}) {
    return run_process({.arguments = std::move(arguments),
                        .input = std::move(input),
                        .environment = {"LC_ALL=C"}});
}

[[noreturn]] void fail_with(std::string_view tool, const Completion& completion) {
    std::string_view errors = completion.errors;
    if (errors.ends_with('\n'))
        errors.remove_suffix(1);
    throw Failure("{} {}{}{}", tool, describe_ending(completion), errors.empty() ? "" : ":\n",
                  errors);
}

/// yasm would put the name of a temporary file in the object, so it reads its standard input.
void assemble(std::string assembly, const std::string& object, Backend backend, bool debug_lines) {
    const Completion yasm =
        run_tool({require_program("yasm", "yasm"), backend == Backend::X86 ? "-felf32" : "-felf64",
                  debug_lines ? "-gdwarf2" : "-gnull", "-o", object, "-"},
                 std::move(assembly));
    if (!yasm.exited_with(0))
        fail_with("yasm", yasm);
}

Completion link(const std::vector<std::string>& objects, const std::string& executable,
                Backend backend) {
    std::vector<std::string> arguments = {require_program("ld", "binutils"),
                                          backend == Backend::X86 ? "-melf_i386" : "-melf_x86_64",
                                          "-znoexecstack",
                                          "-o",
                                          executable,
                                          "--start-group"};
    arguments.insert(arguments.end(), objects.begin(), objects.end());
    arguments.emplace_back("--end-group");
    return run_tool(std::move(arguments));
}

std::string runtime_file(std::string_view name, const Settings& settings) {
    const auto path_in = [&](const std::string& folder) {
        return fmt::format("{}/{}/{}", folder, name_of(settings.backend), name);
    };
    for (const std::string& folder : settings.runtime_folders) {
        if (file_exists(path_in(folder)))
            return path_in(folder);
    }
    throw Failure("cannot find the runtime library '{}'; install polyc again",
                  path_in(settings.runtime_folders.at(0)));
}

std::optional<std::string> lay_beside_runtime(Build& build, const Settings& settings,
                                              Diagnostics& diagnostics) {
    x86::Executable executable =
        x86::executable(std::move(*build.object), read_file(runtime_file("runtime", settings)));
    for (const std::string& name : executable.undefined)
        report_missing(name, build.module, diagnostics);
    for (const std::string& name : executable.doubled)
        report_doubled(name, "", build.module, diagnostics);
    if (executable.bytes.empty())
        return std::nullopt;
    return std::move(executable.bytes);
}

std::optional<std::string> link_with_ld(Build& build, std::span<const std::string> objects,
                                        const Settings& settings, Compilation& compilation) {
    const Backend backend = settings.backend;
    const TemporaryFolder folder;
    if (build.object) {
        write_file(folder / "program.o", x86::object_file(std::move(*build.object)));
    } else {
        assemble(std::move(build.listing->text), folder / "program.o", backend,
                 compilation.options.debug_lines);
    }
    std::vector<std::string> inputs = {folder / "program.o"};
    inputs.insert(inputs.end(), objects.begin(), objects.end());
    inputs.push_back(runtime_library(settings));
    const Completion ld = link(inputs, folder / "program", backend);
    if (ld.exited_with(0))
        return read_file(folder / "program");
    if (ld.errors.find("is incompatible with") != std::string::npos) {
        throw Failure("an object file is not for {}; compile it with {}, or change --backend",
                      name_of(backend), backend == Backend::X86 ? "-m32" : "-m64");
    }
    report_link_errors(ld.errors, build.module, objects, compilation.diagnostics);
    if (!compilation.diagnostics.has_errors())
        fail_with("ld", ld);
    return std::nullopt;
}

} // namespace

std::string runtime_library(const Settings& settings) {
    return runtime_file("librts.a", settings);
}

bool is_object_file(std::string_view path) {
    return extension_of(path) == ".o" || extension_of(path) == ".a";
}

std::optional<std::string> make_executable(Compilation& compilation, const Settings& settings,
                                           const PassListener& after_pass) {
    std::vector<std::string> objects;
    for (const std::string& path : settings.object_files) {
        read_file(path, 0); // A missing one gets our message rather than ld's.
        objects.push_back(as_file_argument(path));
    }
    std::optional<Build> build = compilation.build(
        {.backend = settings.backend,
         .goal = settings.assembler == Assembler::Yasm ? Goal::Assembly : Goal::Execution,
         .extent = objects.empty() ? ir::Extent::Whole : ir::Extent::Part,
         .is_last = true,
         .after_pass = after_pass});
    if (!build)
        return std::nullopt;
    if (build->object && objects.empty())
        return lay_beside_runtime(*build, settings, compilation.diagnostics);
    return link_with_ld(*build, objects, settings, compilation);
}

} // namespace polyc::toolchain
