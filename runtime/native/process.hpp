// The running program's console, and the two ways in which it ends.
#pragma once

#include "runtime/text/console.hpp"

#include <string_view>

namespace polyc::native {

text::Console& console();

/// Flushes the output, prints one line on standard error, and exits with 2.
[[noreturn]] void fail(std::string_view message);

/// Runs the destructors of linked objects, flushes the output, and exits.
extern "C" [[noreturn]] void polyc_exit(int status);

} // namespace polyc::native
