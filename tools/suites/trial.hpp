// One run of one program. Each has its own process, folder and limits, so that neither the program
// nor a compiler can harm the runner.
#pragma once

#include "system/process.hpp"
#include "tools/suites/settings.hpp"
#include "tools/suites/suite.hpp"

#include <memory>

namespace polyc::suites {

/// One way to compile and run a program.
struct Configuration {
    std::optional<Backend> backend; ///< None for someone else's compiler.
    std::optional<int> level;       ///< None where levels make no difference.

    std::string_view column() const { return backend ? name_of(*backend) : "compiler"; }
    /// Such as "x86 -O1".
    std::string label() const;
};

struct Trial {
    Configuration configuration;
    bool compiled = false;
    /// How the program ended. If it was not run, how the compiler ended.
    Completion completion = {};
    std::string command = {}; ///< A shell command that repeats the trial.
    double seconds = 0;

    // These are for another compiler only. See `Attempt`.
    std::string problem = {};
    std::string messages = {};
    std::shared_ptr<const TemporaryFolder> files = {}; ///< Null unless they may have to be kept.
    std::string kept_in = {};
};

/// What another compiler is given for this test. It refers to the test's texts.
Sample sample_of(const TestCase& test, const Settings& settings);

/// The configurations in which the settings ask for this program to be tried.
std::vector<Configuration> configurations_for(const TestCase& test, const Settings& settings);

/// Works in a new folder inside `scratch`. A program that must be refused is compiled only.
Trial run_trial(const TestCase& test, const Configuration& configuration, const Settings& settings,
                const std::string& scratch);

/// Likewise for another compiler, in an empty folder that the caller may use again afterwards.
Trial try_other_compiler(const TestCase& test, const Settings& settings,
                         std::shared_ptr<const TemporaryFolder> folder);

/// Saves the files of a failed trial and what it printed, if the settings asked for that.
void keep_files(const Trial& trial);

} // namespace polyc::suites
