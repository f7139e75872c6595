// The Minho stack machine: loads VM text, and runs a program that was loaded or generated.
#pragma once

#include "runtime/vm/program.hpp"
#include "support/execution.hpp"

#include <memory>
#include <optional>

namespace polyc {
class Diagnostics;
class Sources;
} // namespace polyc

namespace polyc::vm {

/// Which of the two real VMs to follow where they differ.
enum class Dialect : std::uint8_t { Ewvm, Vms };

/// Reads VM text. Gives nothing if the text has errors.
std::optional<Program> load(const SourceFile& file, Dialect dialect, Diagnostics& diagnostics);

struct Options {
    bool trace = false; ///< Print each instruction, and the stack after it, to the error stream.
    /// Changes nothing but the speed. Tests turn it off to have something to compare with.
    bool accelerate = true;
};

/// Gives a run that has taken no step yet. The program's positions are in `sources`, and both must
/// outlive the run.
std::unique_ptr<Run> start(const Program& program, const Sources& sources, const Options& options,
                           const Execution& execution);

} // namespace polyc::vm
