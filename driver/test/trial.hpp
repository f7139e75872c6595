// One run of one program. Each has its own process, folder and limits, so that neither the program
// nor a compiler can harm the runner.
#pragma once

#include "driver/test/suite.hpp"
#include "system/process.hpp"

namespace polyc::driver::test {

/// One way to compile and run a program.
struct Setting {
    std::optional<Backend> backend; ///< None for someone else's compiler.
    std::optional<int> level;       ///< None where levels make no difference.

    std::string_view column() const { return backend ? name_of(*backend) : "compiler"; }
    /// Such as "x86 -O1".
    std::string label() const;
};

struct Trial {
    Setting setting;
    bool compiled = false;
    /// The program's, or else that of the compiler which did not make it.
    Completion completion = {};
    std::string command = {}; ///< To type in a shell, to see the same again.
    double seconds = 0;
};

std::vector<Setting> settings_for(const Program& program, const Options& options);

/// Works in a new folder inside `scratch`. A program that must be refused is compiled only.
Trial run_trial(const Program& program, const Setting& setting, const Options& options,
                const std::string& scratch);

} // namespace polyc::driver::test
