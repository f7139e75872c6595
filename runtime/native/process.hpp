// The running program's console, and the two ways in which it ends.
#pragma once

#include "runtime/native/unwinding.hpp"
#include "runtime/text/console.hpp"

#include <string_view>

namespace polyc::native {

text::Console& console();

/// Flushes the output, reports a run-time error on standard error, and exits with 2. The error is
/// placed at the call by which the program reached librts.
[[noreturn]] void fail(std::string_view message);
/// Likewise, for an error in the frame that a signal interrupted.
[[noreturn]] void fail(std::string_view message, Frame frame);

/// Runs the destructors of linked objects, flushes the output, and exits.
extern "C" [[noreturn]] void polyc_exit(int status);

} // namespace polyc::native
