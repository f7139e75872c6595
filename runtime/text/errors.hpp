// The wording of run-time errors, which is the same on every back end.
#pragma once

#include <string_view>

namespace polyc::text {

/// The line on standard error is this and a message, after a position where one is known.
inline constexpr std::string_view error_prefix = "run-time error: ";

inline constexpr std::string_view division_error =
    "division by zero, or of the least integer by -1";
inline constexpr std::string_view stack_overflow_error = "stack overflow";
inline constexpr std::string_view stack_refused_error =
    "stack overflow: the system has no more memory for the stack";
inline constexpr std::string_view wild_access_error = "invalid memory access";
inline constexpr std::string_view negative_allocation_error = "negative allocation size";
inline constexpr std::string_view output_error = "cannot write the output";
inline constexpr std::string_view input_error = "cannot read the input";

} // namespace polyc::text
