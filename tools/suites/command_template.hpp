// Fills in `{source}` and `{output}` in the shell command that runs another compiler.
#pragma once

#include <string>
#include <string_view>

namespace polyc::suites {

/// Each is a word that is already quoted for the shell.
struct Placeholders {
    std::string source;
    std::string source_within_quotes; ///< For a `{source}` that the command has put in quotes.
    std::string output;
};

std::string fill_in(std::string_view command, const Placeholders& words);

/// Which placeholders a command has.
struct Marks {
    bool source = false; ///< Within quotes or not.
    bool source_within_quotes = false;
    bool output = false;
};

Marks marks_in(std::string_view command);

/// Writes a path so that no command takes it for an option.
std::string as_operand(const std::string& path);

} // namespace polyc::suites
