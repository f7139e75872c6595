// `polyc --emit KIND`: stops at one stage of the compiler and writes what it made.
#include "driver/commands.hpp"
#include "driver/compilation.hpp"
#include "driver/outline.hpp"
#include "driver/toolchain.hpp"
#include "driver/views/graph.hpp"
#include "ir/text/text.hpp"
#include "support/failure.hpp"
#include "system/file.hpp"
#include "system/terminal.hpp"

namespace polyc::driver {
namespace {

int emit_outlines(Compilation& compilation, Emit kind) {
    const Options& options = compilation.options;
    if (kind == Emit::Xml && options.files.size() > 1)
        throw Failure("an XML tree is made from one file at a time");
    std::string text;
    for (const std::string& path : options.files) {
        const Language& language = compilation.language_of(path);
        if (!options.languages.is_front_end(language))
            throw Failure("{} has no tokens or syntax tree to show", language.title);
        const SourceFile* file = compilation.load(path);
        if (file == nullptr)
            continue;
        const Translation translation = compilation.translate(
            *file, language, kind == Emit::Tokens ? Stage::Tokens : Stage::Syntax, true);
        if (options.files.size() > 1)
            text += file->name() + ":\n";
        text += kind == Emit::Tokens ? outline_as_text(translation.tokens, *file)
                : kind == Emit::Ast  ? outline_as_text(translation.tree, *file)
                                     : outline_as_xml(translation.tree, *file);
    }
    if (const int status = compilation.report())
        return status;
    write_output(options, text);
    return success_status;
}

std::optional<Listing> listing_of(Compilation& compilation, const ir::Module& module, Emit kind,
                                  Backend backend) {
    if (kind == Emit::Ir)
        return ir::print(module);
    if (kind == Emit::Cfg)
        return Listing{control_flow_graph(module), {}};
    return compilation.generate(module, backend);
}

int emit_code(Compilation& compilation, Emit kind) {
    const Options& options = compilation.options;
    const Backend backend = kind == Emit::X86   ? Backend::X86
                            : kind == Emit::X64 ? Backend::X64
                            : kind == Emit::Vm  ? Backend::Vm
                                                : options.backend.value_or(Backend::X64);
    std::optional<ir::Module> module = compilation.lower(
        options.files, backend == Backend::Vm ? ir::Extent::Whole : ir::Extent::Part);
    if (!module)
        return compilation.report();
    compilation.optimise(*module, backend);
    const std::optional<Listing> listing = listing_of(compilation, *module, kind, backend);
    if (const int status = compilation.report(); !listing || status != success_status)
        return status;
    write_output(options, listing->text);
    return success_status;
}

} // namespace

int translate_command(const Options& options) {
    if (options.print_runtime) {
        print_output(runtime_library(options, *options.print_runtime) + '\n');
        return success_status;
    }
    if (!options.emit)
        throw Failure("say what to do: --emit KIND, or a command such as 'run'; see --help");
    if (options.portable && options.emit != Emit::Vm)
        throw Failure("--portable goes with --emit vm");
    Compilation compilation(options);
    return *options.emit <= Emit::Xml ? emit_outlines(compilation, *options.emit)
                                      : emit_code(compilation, *options.emit);
}

} // namespace polyc::driver
