#include "tools/views/artefacts.hpp"

namespace polyc::views {

CompileOptions options_for_views(CompileOptions options) {
    options.front_end.outlines = true;
    options.front_end.keeps_checked_tree = true;
    options.remarks = true;
    return options;
}

Artefacts collect_artefacts(Compilation& compilation, const PassListener& after_pass) {
    constexpr ir::Extent part = ir::Extent::Part;
    Artefacts made;
    made.unit = &compilation.units().front();
    made.lowered = compilation.build({.goal = Goal::LinkedIr, .extent = part});
    if (!made.lowered)
        return made;
    made.x64 =
        compilation.build({.backend = Backend::X64, .extent = part, .after_pass = after_pass});
    made.remarks = compilation.remarks;
    made.i386 = compilation.build({.backend = Backend::X86, .extent = part});
    made.whole = compilation.build({.goal = Goal::LinkedIr}, made.whole_program_errors);
    if (made.whole)
        made.vm = compilation.build({.backend = Backend::Vm});
    compilation.remarks.clear(); // They are for the page, not for the terminal.
    return made;
}

} // namespace polyc::views
