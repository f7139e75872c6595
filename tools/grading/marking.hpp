// Builds each submission of a class, and runs a suite on it.
#pragma once

#include "tools/grading/scheme.hpp"
#include "tools/suites/verdict.hpp"

#include <functional>

namespace polyc::grading {

struct Submission {
    std::string name; ///< In UTF-8, and on one line.
    std::string folder;
};

struct Settings {
    suites::Settings suite; ///< The compiler's folder is set for each submission in turn.
    std::string build;      ///< A shell command. May be empty.
    double build_timeout = 300;
    std::optional<double> budget; ///< The seconds after which a submission starts no more tests.
};

struct Marks {
    Submission submission;
    /// Why no test was run, or not all of them, such as "the build exited with status 2".
    std::string problem = {};
    std::string build_messages = {}; ///< Some lines of what a failed build printed.
    /// One for each item of the scheme. Nothing for a test that passed.
    std::vector<std::optional<suites::Fault>> faults = {};
    std::size_t passed = 0;
    double score = 0;
};

struct Progress {
    std::size_t finished_tests = 0;
    std::size_t finished_submissions = 0;
};

/// `folder` is one submission.
Submission submission_in(const std::string& folder);

/// What a class's folder holds, each in the order of the names.
struct Inbox {
    std::vector<Submission> submissions;
    std::vector<std::string> loose_files; ///< Such as archives that nobody has unpacked.
};

/// Leaves out hidden folders, and those that are one of `others`. Throws a `Failure` if no
/// submission remains.
Inbox find_submissions(const std::string& folder, std::span<const std::string> others);

/// Submissions are marked side by side, but the tests of each run one after another, because a
/// compiler may keep working files in its own folder. `on_progress` is never called twice at once.
/// After Ctrl-C this throws a `Failure`, and leaves no process or temporary file.
std::vector<Marks> mark(std::span<const Submission> submissions, const suites::Suite& suite,
                        const Scheme& scheme, const Settings& settings,
                        const std::function<void(const Progress&)>& on_progress);

} // namespace polyc::grading
