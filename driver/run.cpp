// `polyc run`: compiles a program and runs it natively, on the VM or in the interpreter.
#include "backends/vm/vm.hpp"
#include "driver/commands.hpp"
#include "driver/toolchain.hpp"
#include "ir/interpreter/interpreter.hpp"
#include "support/failure.hpp"
#include "system/file.hpp"
#include "system/process.hpp"
#include "system/streams.hpp"
#include "system/terminal.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>

namespace polyc::driver {
namespace {

/// The program's name is its first file's, so that it is the same on every back end.
std::vector<std::string> arguments_of(const Options& options) {
    std::vector<std::string> arguments = options.run.arguments;
    arguments.insert(arguments.begin(), options.files[0]);
    return arguments;
}

/// A program ends when nobody reads its output any more, as it would if a shell had started it.
void restore_signals() {
    std::signal(SIGPIPE, SIG_DFL);
}

/// Replaces polyc with the program, which then takes its signals and gives its status itself. It
/// runs from memory, so nothing is left behind however it ends.
[[noreturn]] void become(std::string_view executable, std::vector<std::string> arguments,
                         Backend backend) {
    // An emulator must inherit the file, which stays well above the numbers that a program opens.
    constexpr int out_of_the_way = 100;
    const Descriptor file(fcntl(memory_file(executable).get(), F_DUPFD, out_of_the_way));
    restore_signals();
    fexecve(file.get(), argument_vector(arguments).data(), environ);
    if (errno == ENOEXEC && backend == Backend::X86) {
        const std::string name =
            std::exchange(arguments[0], fmt::format("/proc/self/fd/{}", file.get()));
        arguments.insert(arguments.begin(), {require_emulator(), "-0", name});
        execv(arguments[0].c_str(), argument_vector(arguments).data());
    }
    throw Failure("cannot start the program: {}", std::strerror(errno));
}

int run_natively(Compilation& compilation, Backend backend) {
    const Options& options = compilation.options;
    const std::optional<std::string> executable = make_executable(compilation, backend);
    const int status = compilation.report();
    if (!executable || options.run.dry_run)
        return status;
    become(*executable, arguments_of(options), backend);
}

/// This process's own streams and files.
struct Surroundings {
    DescriptorFile input{STDIN_FILENO};
    DescriptorFile output{STDOUT_FILENO};
    DescriptorFile errors{STDERR_FILENO};
    SystemFiles files;

    Execution begin(const Options& options, bool may_open_files = true) {
        restore_signals();
        return {.arguments = arguments_of(options),
                .environment = process_environment(),
                .input = &input,
                .output = &output,
                .errors = &errors,
                .files = may_open_files ? &files : nullptr,
                .max_steps = options.run.max_steps.value_or(0)};
    }
};

int end_execution(const Options& options, const Outcome& outcome) {
    if (options.run.stats)
        print_error(fmt::format("{} instructions executed\n", outcome.steps));
    return outcome.status;
}

/// Code from a .vm file may open no file, since no such text may reach outside the machine.
int run_vm_code(Compilation& compilation, const SourceFile& code, bool is_compiled) {
    const Options& options = compilation.options;
    // Checking apart from running puts the warnings before the program's output.
    compilation.check_vm_code(code);
    if (const int status = compilation.report(); status != success_status || options.run.dry_run)
        return status;
    Diagnostics repeated;
    const std::optional<vm::Program> program = vm::load(code, options.dialect, repeated);
    if (!program)
        return errors_status;
    Surroundings around;
    return end_execution(options, vm::start(*program, compilation.sources, {options.run.trace},
                                            around.begin(options, is_compiled))
                                      ->finish());
}

int run_on_vm(Compilation& compilation) {
    const Options& options = compilation.options;
    std::optional<ir::Module> module = compilation.lower(options.files, ir::Extent::Whole);
    if (!module)
        return compilation.report();
    compilation.optimise(*module, Backend::Vm);
    const auto code = stack::generate(*module, {options.portable}, compilation.diagnostics);
    const int status = compilation.report();
    if (!code || options.run.dry_run)
        return status;
    Surroundings around;
    return end_execution(
        options,
        vm::start(code->program, compilation.sources, {}, around.begin(options))->finish());
}

/// The code that the program's files compile to, under the name that `--emit vm` might give it.
const SourceFile* compile_for_vm(Compilation& compilation) {
    const std::vector<std::string>& files = compilation.options.files;
    std::optional<ir::Module> module = compilation.lower(files, ir::Extent::Whole);
    if (!module)
        return nullptr;
    compilation.optimise(*module, Backend::Vm);
    std::optional<Listing> listing = compilation.generate(*module, Backend::Vm);
    if (!listing)
        return nullptr;
    const std::string_view stem =
        files[0] == standard_stream ? "<stdin>" : without_extension(files[0]);
    return &compilation.sources.add(fmt::format("{}.vm", stem), std::move(listing->text));
}

int interpret(Compilation& compilation) {
    const Options& options = compilation.options;
    // No pass runs, so that none can hide a fault.
    const std::optional<ir::Module> module = compilation.lower(options.files, ir::Extent::Whole);
    const int status = compilation.report();
    if (!module || options.run.dry_run)
        return status;
    Surroundings around;
    return end_execution(options,
                         ir::start(*module, compilation.sources, around.begin(options))->finish());
}

void check_flags(const Options& options, Backend backend, bool has_vm_code) {
    if (has_vm_code && (backend != Backend::Vm || options.files.size() > 1))
        throw Failure("VM code runs by itself, and only on the back end 'vm'");
    if (backend != Backend::Vm && (options.run.trace || options.portable))
        throw Failure("--trace and --portable need --backend vm");
    if (is_native(backend) && (options.run.stats || options.run.max_steps))
        throw Failure("--stats and --max-steps need --backend vm or --backend ir");
    if (!is_native(backend) &&
        std::any_of(options.files.begin(), options.files.end(), is_object_file))
        throw Failure("object files need --backend x86 or --backend x86-64");
}

} // namespace

int run_command(const Options& options) {
    Compilation compilation(options);
    const bool has_vm_code =
        std::any_of(options.files.begin(), options.files.end(), [&](const std::string& path) {
            return !is_object_file(path) && is_vm_code(compilation.language_of(path));
        });
    const Backend backend = options.backend.value_or(has_vm_code ? Backend::Vm : Backend::X64);
    check_flags(options, backend, has_vm_code);
    if (is_native(backend))
        return run_natively(compilation, backend);
    if (backend == Backend::Ir)
        return interpret(compilation);
    if (!has_vm_code && !options.run.trace)
        return run_on_vm(compilation);
    const SourceFile* code =
        has_vm_code ? compilation.load(options.files[0]) : compile_for_vm(compilation);
    return code != nullptr ? run_vm_code(compilation, *code, !has_vm_code) : compilation.report();
}

} // namespace polyc::driver
