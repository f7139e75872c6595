// How the programs of a suite are to be compiled, run and judged.
#pragma once

#include "compiler/backend.hpp"
#include "runtime/vm/vm.hpp"

#include <string>
#include <vector>

namespace polyc::suites {

struct Settings {
    /// A shell command that makes `{output}` from `{source}`. If empty, polyc itself is tested.
    std::string compiler;

    // Each of polyc's own trials is a process, so that a crash or a hang fails only that trial.
    std::string polyc_path;           ///< The executable to start.
    std::string polyc_name = "polyc"; ///< What to call it in a command shown to the user.
    std::vector<Backend> backends = {Backend::X86, Backend::X64, Backend::Vm, Backend::Ir};
    std::vector<int> levels = {0, 1, 2};
    vm::Dialect dialect = vm::Dialect::Ewvm;
    bool strict = false;
    bool verify = false;

    std::size_t jobs = 0; ///< How many trials run at a time. 0 is one for each processor.
    double timeout = 10;  ///< The seconds that each process may take.
    bool ignore_whitespace = false;
    bool bless = false; ///< Find out what the programs do, instead of checking it.
};

} // namespace polyc::suites
