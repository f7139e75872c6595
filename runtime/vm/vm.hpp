// The Minho stack machine: loads VM text and runs it.
#pragma once

#include "support/execution.hpp"

#include <optional>

namespace polyc {
class Diagnostics;
class SourceFile;
} // namespace polyc

namespace polyc::vm {

/// Which of the two real VMs to follow where they differ.
enum class Dialect : std::uint8_t { Ewvm, Vms };

struct Options {
    Dialect dialect = Dialect::Ewvm;
    bool trace = false; ///< Print each instruction, and the stack after it, to the error stream.
    /// Changes nothing but the speed. Tests turn it off to have something to compare with.
    bool accelerate = true;
};

/// Reports what is wrong with the text, and runs nothing.
void check(const SourceFile& file, Dialect dialect, Diagnostics& diagnostics);

/// Gives nothing, and runs nothing, if the text has errors.
std::optional<Outcome> run(const SourceFile& file, const Options& options,
                           const Execution& execution, Diagnostics& diagnostics);

} // namespace polyc::vm
