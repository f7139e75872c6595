// The subcommands. Each returns polyc's exit status, or throws a `Failure`.
#pragma once

#include "driver/options.hpp"

namespace polyc::driver {

inline constexpr int success_status = 0;
inline constexpr int errors_status = 1;  ///< The source has errors, or a test failed.
inline constexpr int failure_status = 2; ///< A wrong call, an unreadable file or a missing tool.

/// Prints the message of a `Failure`, and returns `failure_status`.
int report_failure(std::string_view message);

int translate_command(const Options& options);
int build_command(const Options& options);
int run_command(const Options& options);
int check_command(const Options& options);
int test_command(const Options& options);
int generate_command(const Options& options);
int explain_command(const Options& options);
int compare_command(const Options& options);
int languages_command(const Options& options);

} // namespace polyc::driver
