#include "backends/x86/x86.hpp"

#include "backends/x86/encode/encoder.hpp"
#include "backends/x86/print/printer.hpp"
#include "backends/x86/stages.hpp"

#include <functional>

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

namespace {

/// Hands over each function as soon as it is final, and then each section. A function that the
/// back end made up comes without an id.
void compile_module(ModuleContext& context,
                    const std::function<void(ir::FunctionId, const FinalFunction&)>& take_function,
                    const std::function<void(const FinalSection&)>& take_section) {
    FinalFunction function;
    for (const ir::FunctionId id : context.module.functions.ids()) {
        if (context.module[id].linkage == ir::Linkage::External)
            continue;
        compile_function(context, id, function);
        take_function(id, function);
    }
    for (const FinalFunction& trampoline : make_trampolines(context.symbols))
        take_function({}, trampoline);
    for (const FinalSection& section : lay_out_data(context))
        take_section(section);
}

} // namespace

Listing generate(const ir::Module& module, const Sources& sources, const Options& options) {
    ModuleContext context(module, sources, options);
    Printer printer(module, context.symbols, sources, options);
    compile_module(
        context, [&](ir::FunctionId, const FinalFunction& code) { printer.print_function(code); },
        [&](const FinalSection& section) { printer.print_section(section); });
    return printer.finish();
}

Object encode(const ir::Module& module, const Sources& sources, const Options& options) {
    ModuleContext context(module, sources, options);
    Encoder encoder(options.architecture);
    compile_module(
        context, [&](ir::FunctionId, const FinalFunction& code) { encoder.add_function(code); },
        [&](const FinalSection& section) { encoder.add_section(section); });
    return encoder.finish(context.symbols);
}

} // namespace polyc::x86
