// Takes one source to every back end, and keeps what each stage made.
#pragma once

#include "compiler/compilation.hpp"

namespace polyc::views {

/// What is missing was not reached, because of errors.
struct Artefacts {
    const Unit* unit = nullptr;
    // These are what `--emit` gives.
    std::optional<Build> lowered;
    std::optional<Build> x64;        ///< Its module is the optimised IR that the views show.
    std::vector<ir::Remark> remarks; ///< What became of each loop, for x86-64.
    std::optional<Build> i386;
    // These need a whole program, which a module without a main function is not.
    std::optional<Build> whole; ///< Linked, but not optimised.
    std::optional<Build> vm;
    Diagnostics whole_program_errors;
};

/// Adjusts the options so that the front-end keeps its tokens and its tree, and loops get remarks.
CompileOptions options_for_views(CompileOptions options);

/// The compilation must have those options, and one unit. `after_pass` sees the passes for x86-64.
Artefacts collect_artefacts(Compilation& compilation, const PassListener& after_pass = {});

} // namespace polyc::views
