// How the programs of a suite are to be compiled, run and judged.
#pragma once

#include "compiler/backend.hpp"
#include "tools/suites/attempt.hpp"
#include "tools/toolchain/toolchain.hpp"

#include <string>
#include <vector>

namespace polyc::suites {

struct Settings {
    /// If its command is empty, polyc itself is tested, with the same dialect and time limit.
    TestedCompiler compiler;
    std::string keep; ///< A folder for the files of another compiler's failures. May be empty.

    // Each of polyc's own trials is a process, so that a crash or a hang fails only that trial.
    std::string polyc_path;           ///< The executable to start.
    std::string polyc_name = "polyc"; ///< What to call it in a command shown to the user.
    std::vector<Backend> backends = {Backend::X86, Backend::X64, Backend::Vm, Backend::Ir};
    std::vector<int> levels = {0, 1, 2};
    bool strict = false;
    bool verify = false;
    bool check = false; ///< Native code checks its accesses.
    toolchain::Assembler assembler = toolchain::Assembler::Builtin;
    std::optional<ir::Cpu> cpu; ///< If there is none, `run` takes what this processor has.

    std::size_t jobs = 0; ///< How many trials run at a time. 0 is one for each processor.
    bool ignore_whitespace = false;
    bool bless = false; ///< Find out what the programs do, instead of checking it.

    bool has_other_compiler() const { return !compiler.command.empty(); }
};

} // namespace polyc::suites
