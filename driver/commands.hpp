// The table of subcommands. To add one, give it a row here, and define `NAME_command` in NAME.cpp.
#pragma once

#include "driver/command_line.hpp"
#include "support/exit_status.hpp"

namespace polyc::driver {

// In the order in which `--help` lists them.
// clang-format off
#define POLYC_SUBCOMMANDS(X) \
    X(build)                 \
    X(run)                   \
    X(check)                 \
    X(test)                  \
    X(grade)                 \
    X(generate)              \
    X(stress)                \
    X(reduce)                \
    X(explain)               \
    X(compare)               \
    X(transpile)             \
    X(lsp)                   \
    X(languages)

#define POLYC_DECLARATION(name) extern const Command name##_command;
POLYC_SUBCOMMANDS(POLYC_DECLARATION)
#undef POLYC_DECLARATION
// clang-format on

extern const Command emit_command;   ///< polyc without a subcommand.
extern const Command course_command; ///< polyc started as `gr8` or `mml`.

/// Prints the message of a `Failure`, and returns `failure_status`.
int report_failure(std::string_view message);
/// Throws a `Failure` if the word is neither a file nor likely to be meant as one.
void refuse_unknown_subcommand(const std::string& word);

} // namespace polyc::driver
