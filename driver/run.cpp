// `polyc run`: compiles a program and runs it natively, on the VM or in the interpreter.
#include "driver/commands.hpp"
#include "driver/file_compilation.hpp"
#include "system/file.hpp"
#include "system/process.hpp"
#include "system/processor.hpp"
#include "system/streams.hpp"
#include "system/terminal.hpp"

#include <unistd.h>

#include <csignal>

namespace polyc::driver {
namespace {

struct RunOptions {
    Backend backend = Backend::X64;
    std::vector<std::string> arguments; ///< The program's own, its name first.
    std::optional<std::uint64_t> max_steps;
    bool is_vm_code = false; ///< The source is a .vm file.
    bool trace = false;
    bool stats = false;
    bool dry_run = false;
};

int run_natively(FileCompilation& compilation, const CommandLine& line, const RunOptions& run) {
    const std::optional<std::string> executable = compilation.make_executable(line, run.backend);
    const int status = compilation.report();
    if (!executable || run.dry_run)
        return status;
    become_program(*executable, run.arguments, run.backend == Backend::X86);
}

/// A trace numbers the lines of VM text, so compiled code is printed and then read back, under the
/// name that `--emit vm` might give it.
std::optional<Build> build_for_trace(FileCompilation& compilation) {
    std::optional<Build> build = compilation.build(
        {.backend = Backend::Vm, .is_last = true, .after_pass = compilation.pass_listener()});
    if (!build)
        return std::nullopt;
    const std::string_view stem = without_extension(compilation.units().front().file->name());
    const SourceFile& text =
        compilation.sources.add(fmt::format("{}.vm", stem), std::move(build->listing->text));
    build->vm_program = vm::load(text, compilation.options.dialect, compilation.diagnostics);
    return build;
}

Outcome execute(const Compilation& compilation, const Build& build, const RunOptions& run) {
    // A program ends when nobody reads its output any more, as it would if a shell had started it.
    std::signal(SIGPIPE, SIG_DFL);
    DescriptorFile input(STDIN_FILENO);
    DescriptorFile output(STDOUT_FILENO);
    DescriptorFile errors(STDERR_FILENO);
    SystemFiles files;
    // Code from a .vm file may open no file, as on the real VMs.
    const Execution execution = {.arguments = run.arguments,
                                 .environment = process_environment(),
                                 .input = &input,
                                 .output = &output,
                                 .errors = &errors,
                                 .files = run.is_vm_code ? nullptr : &files,
                                 .max_steps = run.max_steps.value_or(0)};
    return compilation.start(build, execution, {.trace = run.trace})->finish();
}

/// On the VM or in the interpreter.
int run_hosted(FileCompilation& compilation, const CommandLine& line, const RunOptions& run) {
    compilation.add_files(line.files);
    const std::optional<Build> build =
        run.trace && !run.is_vm_code
            ? build_for_trace(compilation)
            : compilation.build({.backend = run.backend,
                                 .goal = Goal::Execution,
                                 .is_last = true,
                                 .after_pass = compilation.pass_listener()});
    const int status = compilation.report();
    if (!build || status != success_status || run.dry_run)
        return status;
    const Outcome outcome = execute(compilation, *build, run);
    if (run.stats)
        print_error(fmt::format("{} instructions executed\n", outcome.steps));
    return outcome.status;
}

void refuse_conflicts(const CommandLine& line, const Options& options, const RunOptions& run) {
    if (run.is_vm_code && (run.backend != Backend::Vm || line.files.size() > 1))
        throw Failure("VM code runs by itself, and only on the back end 'vm'");
    if (run.backend != Backend::Vm && (run.trace || options.compile.portable))
        throw Failure("--trace and --portable need --backend vm");
    if (run.backend == Backend::Vm && options.compile.check)
        throw Failure("--check needs --backend x86 or x86-64; --backend ir always checks");
    if (!is_native(run.backend) && options.assembler == toolchain::Assembler::Yasm)
        throw Failure("--assembler needs --backend x86 or --backend x86-64");
    if (is_native(run.backend) && (run.stats || run.max_steps))
        throw Failure("--stats and --max-steps need --backend vm or --backend ir");
    if (!is_native(run.backend) &&
        std::any_of(line.files.begin(), line.files.end(), toolchain::is_object_file))
        throw Failure("object files need --backend x86 or --backend x86-64");
}

/// Removes `--` from polyc's arguments, and returns those that followed it.
std::vector<std::string> take_program_arguments(std::vector<std::string>& arguments) {
    const auto dashes = std::find(arguments.begin(), arguments.end(), "--");
    std::vector<std::string> taken(dashes == arguments.end() ? dashes : dashes + 1,
                                   arguments.end());
    arguments.erase(dashes, arguments.end());
    return taken;
}

int compile_and_run(CommandLine& line) {
    Options options(line);
    options.compile.cpu = has_avx2() ? ir::Cpu::Avx2 : ir::Cpu::Sse2;
    RunOptions run;
    std::optional<Backend> backend;
    const Flags own = {
        {"--backend", "B", "x86, x86-64 (the default), vm, or ir, which checks every access",
         [&](Value name) { backend = choice<Backend>(name, backend_names); }},
        assembler_flag(options.assembler),
        portable_flag(options),
        dialect_flag(options.compile.dialect),
        switch_flag("--trace", "Print each VM instruction and the stack after it", run.trace),
        switch_flag("--stats", "Print the number of instructions executed (vm, ir)", run.stats),
        {"--max-steps", "N", "Stop the program after N instructions (vm, ir)",
         [&](Value count) { run.max_steps = number<std::uint64_t>(count); }},
        switch_flag("--dry-run", "Compile and link, but do not start the program", run.dry_run),
    };
    run.arguments = take_program_arguments(line.arguments);
    if (!line.parse(own + code_flags(options)))
        return success_status;

    // The program's name is its first file's, so that it is the same on every back end.
    run.arguments.insert(run.arguments.begin(), line.files[0]);
    run.is_vm_code = std::any_of(line.files.begin(), line.files.end(), [&](Value path) {
        return !toolchain::is_object_file(path) && is_vm_code(language_of(path, options));
    });
    run.backend = backend.value_or(run.is_vm_code ? Backend::Vm : Backend::X64);
    refuse_conflicts(line, options, run);

    FileCompilation compilation(options);
    return is_native(run.backend) ? run_natively(compilation, line, run)
                                  : run_hosted(compilation, line, run);
}

} // namespace

const Command run_command = {
    .name = "run",
    .operands = Operands::Files,
    .summary = "Compile and run; the program's arguments follow --",
    .examples = "  polyc run main.gr8 factorial.gr8 -- 10\n"
                "  polyc run --backend ir sort.grc\n"
                "  polyc run --dialect vms --trace sum.vm",
    .run = compile_and_run,
};

} // namespace polyc::driver
