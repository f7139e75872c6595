#include "backends/x86/x86.hpp"

#include "backends/x86/print/printer.hpp"
#include "backends/x86/stages.hpp"

namespace polyc::x86 {

void compile_function(ModuleContext& context, ir::FunctionId id, FinalFunction& result) {
    const ir::Function& source = context.module[id];
    Function function = place_blocks(source, context.target);
    guess_frequencies(source, function);
    select_instructions(context, id, function);
    allocate_registers(function);
    lay_out_frame(function, source.position);
    tidy(function);
    order_blocks(function, context.options.optimise);
    finalise(context, id, function, result);
    context.places.add(source, function.frame, result);
}

Listing generate(const ir::Module& module, const Sources& sources, const Options& options) {
    ModuleContext context(module, sources, options);
    Printer printer(module, context.symbols, sources, options);
    FinalFunction function;
    for (const ir::FunctionId id : module.functions.ids()) {
        if (module[id].linkage == ir::Linkage::External)
            continue;
        compile_function(context, id, function);
        printer.print_function(function);
    }
    for (const FinalFunction& trampoline : make_trampolines(context.symbols))
        printer.print_function(trampoline);
    for (const FinalSection& section : lay_out_data(context))
        printer.print_section(section);
    return printer.finish();
}

} // namespace polyc::x86
