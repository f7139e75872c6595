// Writes the shell command that repeats an attempt, for the `reproduce:` line of a report.
#pragma once

#include "tools/suites/attempt.hpp"
#include "tools/suites/suite.hpp"

namespace polyc::suites {

/// Goes as far as the attempt did. `polyc_name` is how the user calls polyc.
std::string reproduction(const TestCase& test, const Sample& sample, const Attempt& attempt,
                         const TestedCompiler& compiler, const std::string& polyc_name);

/// A command with the same effect that has no line feed or other control character, so that it can
/// be shown on a terminal and pasted from there.
std::string on_one_line(const std::string& command);

} // namespace polyc::suites
