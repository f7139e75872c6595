#include "driver/views/stages.hpp"

namespace polyc::driver {
namespace {

std::optional<Listing> compile(Compilation& compilation, ir::Module module, Backend backend) {
    compilation.optimise(module, backend);
    return compilation.generate(module, backend);
}

} // namespace

Stages run_stages(Compilation& compilation, const std::string& path, const Snapshot& after_pass) {
    Stages stages;
    stages.language = &compilation.language_of(path);
    stages.file = compilation.load(path);
    if (stages.file == nullptr)
        return stages;
    Translation translation =
        compilation.translate(*stages.file, *stages.language, Stage::Ir, true);
    stages.tokens = std::move(translation.tokens);
    stages.tree = std::move(translation.tree);
    if (!translation.module)
        return stages;
    stages.lowered = ir::link({*translation.module}, ir::Extent::Part, compilation.diagnostics);
    if (!stages.lowered)
        return stages;

    ir::Module& optimised = stages.optimised.emplace(*stages.lowered);
    compilation.optimise(optimised, Backend::X64, [&](const ir::Pass& pass, bool /*changed*/) {
        if (after_pass)
            after_pass(pass, optimised);
    });
    stages.x64 = compilation.generate(optimised, Backend::X64);
    stages.i386 = compile(compilation, *stages.lowered, Backend::X86);

    stages.program = ir::link({*stages.lowered}, ir::Extent::Whole, stages.whole_program_errors);
    if (stages.program)
        stages.vm = compile(compilation, *stages.program, Backend::Vm);
    return stages;
}

} // namespace polyc::driver
