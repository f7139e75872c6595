// Shares independent pieces of one compilation among threads.
#pragma once

#include <cstddef>
#include <functional>

namespace polyc {

/// Calls `work` with each number below `count`, in no particular order, and throws again whatever
/// it threw. The calling thread is one of the `threads`, and does it all if no other can start.
void for_each_in_parallel(std::size_t count, std::size_t threads,
                          const std::function<void(std::size_t)>& work);

} // namespace polyc
