// `polyc --emit KIND`: stops at one stage of the compiler and writes what it made.
#include "driver/emit.hpp"

#include "driver/commands.hpp"
#include "driver/file_compilation.hpp"
#include "system/terminal.hpp"

namespace polyc::driver {
namespace {

int emit_or_print_runtime(CommandLine& line) {
    Options options(line);
    std::optional<Artefact> artefact;
    Backend backend = Backend::X64;
    std::optional<Backend> runtime;
    const Flags own = {
        {"--emit", "KIND", "tokens, ast, xml, symbols, ir, cfg, x86, x86-64 or vm",
         [&](Value kind) { artefact = choice<Artefact>(kind, artefact_names); }},
        {"--backend", "B", "The back end that --emit ir and cfg optimise for",
         [&](Value name) { backend = choice<Backend>(name, std::span(backend_names).first<3>()); }},
        line.output_flag(),
        portable_flag(options),
        {"--print-runtime", "B", "Print the path of librts.a for x86 or x86-64",
         [&](Value name) { runtime = choice<Backend>(name, native_backend_names); }},
    };
    if (!line.parse(own + code_flags(options)))
        return success_status;

    if (!artefact)
        refuse_unknown_subcommand(line.files[0]);
    if (runtime) {
        const toolchain::Settings settings = {.backend = *runtime,
                                              .runtime_folders = line.polyc.runtime_folders};
        print_output(toolchain::runtime_library(settings) + '\n');
        return success_status;
    }
    if (!artefact)
        throw Failure("say what to do: --emit KIND, or a command such as 'run'; see --help");
    if (options.compile.portable && artefact != Artefact::Vm)
        throw Failure("--portable goes with --emit vm");
    if (options.compile.check && (artefact == Artefact::Vm || backend == Backend::Vm))
        throw Failure("--check is for native code, not for the VM");
    return write_artefact(line, options, *artefact, backend);
}

} // namespace

int write_artefact(const CommandLine& line, Options options, Artefact artefact, Backend backend) {
    options.compile = options_for(artefact, options.compile);
    FileCompilation compilation(options);
    compilation.add_files(line.files);
    const std::optional<std::string> text =
        emit(compilation, artefact, backend, compilation.pass_listener());
    const int status = compilation.report();
    if (text)
        line.write_output(*text);
    return status;
}

const Command emit_command = {
    .name = "",
    .operands = Operands::Files,
    .summary = "Compile programs to x86 or stack-VM code, or show a stage on the way",
    .examples = "  polyc run hello.gr8\n"
                "  polyc --emit x86 hello.gr8 -o hello.asm\n"
                "  polyc --lang mml --emit ir -O1 < hello.mml",
    .run = emit_or_print_runtime,
};

} // namespace polyc::driver
