// What the runner tells its user: failures, a summary and JUnit XML.
#pragma once

#include "tools/suites/verdict.hpp"

namespace polyc::suites {

/// The lines that follow a fault's reason: what was printed, and how to see it again.
std::string evidence_of(const Fault& fault);

/// One line that says why a program was skipped.
std::string describe_skip(const TestCase& test);

/// Says how a program failed, and how to see it again. Empty for a program that passed.
std::string describe_faults(const Verdict& verdict, bool colour);

/// A table of languages by back ends, and the line `N passed, N failed`, which counts programs.
std::string summary(std::span<const Verdict> verdicts);

/// The report has a suite for each language, and a case for each program.
std::string junit_report(std::span<const Verdict> verdicts);

} // namespace polyc::suites
