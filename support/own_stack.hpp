// Gives recursive code a stack of the size that it needs, whatever the calling thread has.
#pragma once

#include <cstddef>
#include <functional>

namespace polyc {

/// Enough for the compiler to recurse through the deepest nesting that a parser accepts.
inline constexpr std::size_t full_stack_bytes = 256 << 20;
/// This many bytes below the stack are unmapped, so that an overflow faults at once.
inline constexpr std::size_t stack_guard_bytes = 1 << 20;

/// Calls `work` in a new thread, waits for it, and throws again whatever it threw. Returns false,
/// without calling it, if the system refuses a stack of that size.
[[nodiscard]] bool call_on_own_stack(std::size_t bytes, const std::function<void()>& work);

} // namespace polyc
