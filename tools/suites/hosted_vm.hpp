// Runs another compiler's VM code inside polyc, under the limits that a process would have. The
// machine reaches nothing but its input and output, so it needs no process of its own.
#pragma once

#include "tools/suites/attempt.hpp"

namespace polyc::suites {

struct VmRun {
    bool was_loaded = false;
    Completion completion; ///< If the code was not loaded, `errors` says why.
};

/// Messages call the code `name`.
VmRun run_vm_code(std::string name, std::string code, const TestedCompiler& compiler,
                  const Sample& sample);

} // namespace polyc::suites
