// What the runner tells its user: failures, a summary, progress and JUnit XML.
#pragma once

#include "tools/suites/verdict.hpp"

namespace polyc::suites {

/// Says how a program failed, and how to see it again. Empty for a program that passed.
std::string describe_faults(const Verdict& verdict, bool colour);

/// A table of languages by back ends, and the line `N passed, N failed`, which counts programs.
std::string summary(std::span<const Verdict> verdicts);

/// The bar is one line, with no line feed.
std::string progress_bar(std::size_t done, std::size_t total, std::size_t failed);

/// The report has a suite for each language, and a case for each program.
std::string junit_report(std::span<const Verdict> verdicts);

} // namespace polyc::suites
