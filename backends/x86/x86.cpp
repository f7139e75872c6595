#include "backends/x86/x86.hpp"

#include "backends/x86/print/printer.hpp"
#include "backends/x86/program.hpp"
#include "backends/x86/stages.hpp"

namespace polyc::x86 {

Listing generate(const ir::Module& module, const Sources& sources, const Options& options) {
    Program program(module, options.architecture);
    Printer printer(program, sources, options);
    for (const ir::FunctionId source : module.functions.ids()) {
        if (module[source].linkage == ir::Linkage::External)
            continue;
        Function function = place_blocks(module[source], program.target());
        guess_frequencies(module[source], function);
        select_instructions(program, source, function);
        allocate_registers(function);
        lay_out_frame(function, module[source].position);
        tidy(function);
        order_blocks(function, options.optimise);
        printer.print_function(source, function);
    }
    return printer.finish();
}

} // namespace polyc::x86
