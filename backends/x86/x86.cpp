#include "backends/x86/x86.hpp"

#include "backends/x86/avx.hpp"
#include "backends/x86/debug/debug.hpp"
#include "backends/x86/encode/encoder.hpp"
#include "backends/x86/print/printer.hpp"
#include "backends/x86/stages.hpp"
#include "support/parallel.hpp"

#include <functional>

namespace polyc::x86 {
namespace {

/// How many functions wait in the machine IR for each thread, when there are several.
constexpr std::size_t batch_per_thread = 128;

/// A function that the back end made up has no id and no machine IR.
using TakeFunction = std::function<void(ir::FunctionId, const Function*, const FinalFunction&)>;

Function select(ModuleContext& context, ir::FunctionId id) {
    Function function = place_blocks(context.module[id], context.target, context.options.optimise);
    // gdb finds the end of a prologue only if that sets a frame pointer.
    function.has_frame_pointer = context.options.dwarf && !context.options.optimise;
    select_instructions(context, id, function);
    return function;
}

/// These stages change nothing but the function, so they can run on any thread.
void allocate_and_arrange(const Options& options, const ir::Function& source, Function& function) {
    if (options.optimise) {
        guess_frequencies(source, function);
        allocate_registers(function);
    } else {
        allocate_registers_locally(function);
    }
    if (options.cpu == ir::Cpu::Avx2)
        clear_upper_halves(function);
    lay_out_frame(function, source.position);
    if (options.optimise)
        tidy(function);
    order_blocks(function, options.optimise);
}

/// Selecting and finalising add to the module's tables, so they take the functions in order. That
/// makes the result the same for any number of threads.
void compile_batch(ModuleContext& context, std::span<const ir::FunctionId> ids, FinalFunction& code,
                   const TakeFunction& take) {
    std::vector<Function> functions;
    functions.reserve(ids.size());
    for (const ir::FunctionId id : ids)
        functions.push_back(select(context, id));
    for_each_in_parallel(ids.size(), context.options.threads, [&](std::size_t at) {
        allocate_and_arrange(context.options, context.module[ids[at]], functions[at]);
    });
    for (std::size_t at = 0; at < ids.size(); ++at) {
        finalise(context, ids[at], functions[at], code);
        context.places.add(context.module[ids[at]], functions[at].frame, code);
        take(ids[at], &functions[at], code);
    }
}

/// Hands over each function as soon as it is final.
void compile_functions(ModuleContext& context, const TakeFunction& take) {
    std::vector<ir::FunctionId> ids;
    for (const ir::FunctionId id : context.module.functions.ids()) {
        if (context.module[id].linkage != ir::Linkage::External)
            ids.push_back(id);
    }
    const std::size_t threads = context.options.threads;
    const std::size_t batch = threads > 1 ? threads * batch_per_thread : 1;
    FinalFunction code; // One serves for all, so that its memory is reused.
    for (std::size_t at = 0; at < ids.size(); at += batch)
        compile_batch(context, {&ids[at], std::min(batch, ids.size() - at)}, code, take);
    for (const FinalFunction& trampoline : make_trampolines(context.symbols))
        take({}, nullptr, trampoline);
}

} // namespace

Listing generate(const ir::Module& module, const Sources& sources, const Options& options) {
    ModuleContext context(module, sources, options);
    Printer printer(module, context.symbols, sources, options);
    compile_functions(context, [&](ir::FunctionId, const Function*, const FinalFunction& code) {
        printer.print_function(code);
    });
    for (const FinalSection& section : lay_out_data(context))
        printer.print_section(section);
    return printer.finish();
}

Object encode(const ir::Module& module, const Sources& sources, const Options& options) {
    ModuleContext context(module, sources, options);
    Encoder encoder(options.architecture);
    std::optional<debug::Memory> memory;
    if (options.dwarf)
        memory.emplace(context);
    std::vector<debug::FunctionRecord> records;
    compile_functions(context,
                      [&](ir::FunctionId id, const Function* function, const FinalFunction& code) {
                          encoder.add_function(code);
                          if (memory && function != nullptr) {
                              records.push_back(debug::survey(context, sources, *memory, id,
                                                              *function, code, encoder.offsets()));
                          }
                      });
    for (const FinalSection& section : lay_out_data(context))
        encoder.add_section(section);
    Object object = encoder.finish(context.symbols);
    if (memory)
        debug::describe(context, sources, *memory, records, object);
    return object;
}

} // namespace polyc::x86
