// Decides from a program's trials whether it passed.
#pragma once

#include "tools/suites/trial.hpp"

namespace polyc::suites {

/// One way in which a program failed, in one configuration or several.
struct Fault {
    std::vector<Configuration> configurations;
    std::string reason;
    std::string detail = {};  ///< Whole lines: a difference, or what went to standard error.
    std::string command = {}; ///< Shows the fault again, in the first configuration.
    std::string kept_in = {}; ///< The folder that has its files, if they were kept.
};

struct Behaviour {
    std::string output;
    int status = 0;

    bool operator==(const Behaviour&) const = default;
};

struct Verdict {
    const TestCase* test = nullptr;
    std::vector<Configuration> configurations;
    std::vector<Fault> faults;
    double seconds = 0;
    std::optional<Behaviour> agreed; ///< When blessing, what the program did in every trial.
    bool was_accepted = false;       ///< Another compiler exited with status 0 for it.

    /// Also true of a program that was skipped.
    bool passed() const { return faults.empty(); }
    bool was_skipped() const { return !test->skipped.empty(); }
};

/// When blessing, the trials need only agree: the expected output and status are not looked at.
/// The verdict points to `test`.
Verdict judge(const TestCase& test, std::span<const Trial> trials, const Settings& settings);

/// Writes NAME.out and NAME.status where all programs called NAME behaved alike, and fails them
/// where they did not. Returns the paths that changed.
std::vector<std::string> bless(std::span<Verdict> verdicts, const Settings& settings);

} // namespace polyc::suites
