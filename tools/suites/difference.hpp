// Compares outputs, and shows briefly how two differ.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace polyc::suites {

/// Each line keeps its line feed, if it has one.
std::vector<std::string_view> lines_of(std::string_view text);

/// Whether a program printed what a NAME.out file holds, however an editor saved that file.
bool matches(std::string_view actual, const std::string& file, bool ignore_whitespace);

/// A few lines from the first difference on, marked `-` for expected and `+` for actual.
std::string difference(std::string_view expected, std::string_view actual, bool ignore_whitespace);

/// The first few lines of a text, made safe for a terminal.
std::string first_lines(std::string_view text);

/// Likewise, but also the last few, where a traceback or a build says what went wrong.
std::string first_and_last_lines(std::string_view text);

std::string indented(std::string_view lines);

} // namespace polyc::suites
