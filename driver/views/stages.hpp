// Takes one file through the whole compiler, and keeps what each stage made.
#pragma once

#include "driver/compilation.hpp"

namespace polyc::driver {

/// What is missing was not reached, because of errors.
struct Stages {
    const Language* language = nullptr;
    const SourceFile* file = nullptr;
    std::vector<OutlineItem> tokens;
    std::vector<OutlineItem> tree;
    // These are what `--emit` gives.
    std::optional<ir::Module> lowered;
    std::optional<ir::Module> optimised;
    std::optional<Listing> i386;
    std::optional<Listing> x64;
    // These need a whole program, which a library is not.
    std::optional<ir::Module> program; ///< As lowered.
    std::optional<Listing> vm;
    Diagnostics whole_program_errors;
};

using Snapshot = std::function<void(const ir::Pass& pass, const ir::Module& module)>;

/// `after_pass` sees the passes for x86-64.
Stages run_stages(Compilation& compilation, const std::string& path,
                  const Snapshot& after_pass = {});

} // namespace polyc::driver
