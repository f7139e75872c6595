#include "backends/x86/context.hpp"

#include "ir/analysis/call_graph.hpp"

namespace polyc::x86 {

ModuleContext::ModuleContext(const ir::Module& source, const Sources& sources,
                             const Options& chosen)
    : module(source), options(chosen), target(target_of(chosen.architecture)),
      symbols(source, chosen.architecture == Architecture::I386 && chosen.course_library),
      places(source, symbols, sources), is_internal_(source.functions.size()) {
    if (options.architecture == Architecture::X64)
        return; // Its two conventions are the same.
    if (options.dwarf && !options.optimise)
        return; // A debugger knows only the standard one.

    const ir::CallGraph graph(module);
    for (const ir::FunctionId function : graph.bottom_up())
        is_internal_[function] = !graph.is_exposed(function);
}

} // namespace polyc::x86
