// What the stack VM and the IR interpreter need to run a program, and what came of it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace polyc {

/// The exit status of a program that met a run-time error.
inline constexpr int run_time_error_status = 2;

struct Execution {
    std::vector<std::string> arguments; ///< The program's name comes first.
    // File descriptors.
    int input = 0;
    int output = 1;
    int errors = 2;
    std::uint64_t max_steps = 0; ///< 0 is no limit.
    /// Whether `sys_open` works. Without it a program reaches only the three streams above.
    bool may_open_files = true;
};

struct Outcome {
    int status = 0;
    std::uint64_t steps = 0; ///< Instructions executed.
    bool reached_step_limit = false;
};

} // namespace polyc
