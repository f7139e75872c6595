// The work that `polyc --emit` and the course's commands share.
#pragma once

#include "compiler/emit.hpp"
#include "driver/options.hpp"

namespace polyc::driver {

/// Compiles the command line's files, writes the artefact to its output, and returns the exit
/// status. IR and its graph are optimised for `backend`.
int write_artefact(const CommandLine& line, Options options, Artefact artefact,
                   Backend backend = Backend::X64);

} // namespace polyc::driver
