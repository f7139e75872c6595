// Runs every trial of every program of a suite, several at a time.
#pragma once

#include "tools/suites/verdict.hpp"

#include <functional>

namespace polyc::suites {

struct Progress {
    std::size_t finished_trials = 0;
    std::size_t all_trials = 0;
    std::size_t failed_tests = 0;
};

/// Told of a run as it goes. The calls come from several threads, but never two at once.
struct Observer {
    /// Called in the order of the tests, and at the end again for a refusal that does not count.
    std::function<void(const Verdict&)> on_verdict = {};
    std::function<void(const Progress&)> on_progress = {}; ///< Called after each trial.
};

/// Gives a verdict for each test, in their order. Leaves no process or file behind, even after
/// Ctrl-C. Throws a `Failure` before it starts if the settings would fail every test.
std::vector<Verdict> run_suite(const Suite& suite, const Settings& settings,
                               const Observer& observer = {});

} // namespace polyc::suites
