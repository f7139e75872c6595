// Decides from a program's trials whether it passed.
#pragma once

#include "driver/test/trial.hpp"

namespace polyc::driver::test {

/// One way in which a program failed, in one setting or several.
struct Fault {
    std::vector<Setting> settings;
    std::string reason;
    std::string detail = {};  ///< Whole lines: a difference, or what went to standard error.
    std::string command = {}; ///< Reproduces it in the first setting.
};

struct Behaviour {
    std::string output;
    int status = 0;

    bool operator==(const Behaviour&) const = default;
};

struct Verdict {
    const Program* program = nullptr;
    std::vector<Setting> settings;
    std::vector<Fault> faults;
    double seconds = 0;
    std::optional<Behaviour> agreed; ///< With `--bless`, what every setting did.

    bool passed() const { return faults.empty(); }
};

/// With `--bless` the expected output and status are not looked at.
Verdict judge(const Program& program, std::span<const Trial> trials, const TestOptions& options);

/// Writes the expected output and status of each name whose programs all agreed, and fails those
/// that did not agree with their namesakes. Returns the paths that changed.
std::vector<std::string> bless(std::span<Verdict> verdicts, const TestOptions& options);

} // namespace polyc::driver::test
