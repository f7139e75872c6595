// Asks polyc about a suite's programs, before another compiler is judged by them.
#pragma once

#include "tools/suites/settings.hpp"
#include "tools/suites/suite.hpp"

namespace polyc::suites {

/// Marks as skipped each valid program that its manual does not define: one that uses an extension,
/// or in which the checking interpreter finds a fault.
void skip_undefined_programs(std::span<TestCase> tests, const Settings& settings);

/// Gives each valid program without a NAME.out the output and the status that it has under polyc.
/// Marks it as skipped if it has none that can be trusted.
void supply_expectations(std::span<TestCase> tests, const Settings& settings);

} // namespace polyc::suites
