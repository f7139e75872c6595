// Tells an honest refusal of a wrong program from a compiler that is merely broken.
#pragma once

#include "tools/suites/verdict.hpp"

namespace polyc::suites {

/// Says how a compiler that failed did so by accident, such as "crashed with signal 11". Empty if
/// it seems to have failed on purpose.
std::string accident_of(const Completion& completion, std::string_view messages);

/// Whether a compiler's messages about the file at `path` name one of these lines.
bool names_line(std::string_view messages, std::string_view path, LineRange lines);

/// Fails each refusal by a compiler that accepts no valid program in that language. Before it says
/// so, it tries the `controls`: valid programs of the suite that are not among the verdicts.
/// Returns the verdicts that it changed.
std::vector<const Verdict*> discount_refusals(std::span<Verdict> verdicts,
                                              std::span<const TestCase> controls,
                                              const Settings& settings, const std::string& scratch);

} // namespace polyc::suites
