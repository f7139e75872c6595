#include "backends/x86/x86.hpp"

#include "backends/x86/avx.hpp"
#include "backends/x86/debug/debug.hpp"
#include "backends/x86/encode/encoder.hpp"
#include "backends/x86/print/printer.hpp"
#include "backends/x86/stages.hpp"

#include <functional>

namespace polyc::x86 {

Function compile_function(ModuleContext& context, ir::FunctionId id, FinalFunction& result) {
    const ir::Function& source = context.module[id];
    Function function = place_blocks(source, context.target);
    // gdb finds the end of a prologue only if that sets a frame pointer.
    function.has_frame_pointer = context.options.dwarf && !context.options.optimise;
    select_instructions(context, id, function);
    if (context.options.optimise) {
        guess_frequencies(source, function);
        allocate_registers(function);
    } else {
        allocate_registers_locally(function);
    }
    if (context.options.cpu == ir::Cpu::Avx2)
        clear_upper_halves(function);
    lay_out_frame(function, source.position);
    if (context.options.optimise)
        tidy(function);
    order_blocks(function, context.options.optimise);
    finalise(context, id, function, result);
    context.places.add(source, function.frame, result);
    return function;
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

Object encode_with_dwarf(ModuleContext& context, const Sources& sources) {
    Encoder encoder(context.options.architecture);
    const debug::Memory memory(context);
    std::vector<debug::FunctionRecord> records;
    FinalFunction code;
    for (const ir::FunctionId id : context.module.functions.ids()) {
        if (context.module[id].linkage == ir::Linkage::External)
            continue;
        const Function function = compile_function(context, id, code);
        encoder.add_function(code);
        records.push_back(
            debug::survey(context, sources, memory, id, function, code, encoder.offsets()));
    }
    for (const FinalFunction& trampoline : make_trampolines(context.symbols))
        encoder.add_function(trampoline);
    for (const FinalSection& section : lay_out_data(context))
        encoder.add_section(section);
    Object object = encoder.finish(context.symbols);
    debug::describe(context, sources, memory, records, object);
    return object;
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
    if (options.dwarf)
        return encode_with_dwarf(context, sources);
    Encoder encoder(options.architecture);
    compile_module(
        context, [&](ir::FunctionId, const FinalFunction& code) { encoder.add_function(code); },
        [&](const FinalSection& section) { encoder.add_section(section); });
    return encoder.finish(context.symbols);
}

} // namespace polyc::x86
