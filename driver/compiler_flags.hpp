// The flags of the commands that run someone else's compiler. docs/testing.md describes them.
#pragma once

#include "driver/command_line.hpp"
#include "tools/suites/settings.hpp"
#include "tools/suites/suite.hpp"

namespace polyc::driver {

/// `--compiler`, which comes first, `--produces`, `--timeout` and `--dialect`. Also tells
/// `compiler` where this installation has librts.
Flags compiler_flags(suites::TestedCompiler& compiler, const Installation& polyc);

/// Throws a `Failure` if those flags make no sense together, or a tool that they need is missing.
void check_compiler_flags(const suites::TestedCompiler& compiler);

Flag jobs_flag(std::size_t& jobs);

/// What `test` and `grade` share besides: which programs to take, and how to judge them. Also tells
/// `settings` where this polyc is.
Flags suite_flags(suites::Selection& selection, suites::Settings& settings,
                  const Installation& polyc);

Flag backends_flag(suites::Settings& settings);
Flag levels_flag(suites::Settings& settings);

/// What `stress` and `reduce` share: another compiler, or else which of polyc's back ends to try.
Flags subject_flags(suites::Settings& settings, const Installation& polyc);

} // namespace polyc::driver
