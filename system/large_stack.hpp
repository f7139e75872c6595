// Runs polyc on as large a stack as the system allows, and reports an overflow instead of crashing.
#pragma once

#include <functional>

namespace polyc {

/// Calls `work` on a stack of `full_stack_bytes`, or on a smaller one where memory is limited, and
/// throws again whatever it threw. If the stack overflows, the process says so and exits.
void call_on_large_stack(const std::function<void()>& work);

} // namespace polyc
