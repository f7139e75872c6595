// Shares numbered jobs among threads.
#pragma once

#include <cstddef>
#include <functional>

namespace polyc::suites {

/// Calls `job` with each number below `count`, starting them in order, `at_a_time` at once; 0 is
/// one for each processor. No job starts after one has thrown or after Ctrl-C. When those under way
/// have ended, this throws the same again, or a `Failure` for Ctrl-C.
void run_jobs(std::size_t count, std::size_t at_a_time,
              const std::function<void(std::size_t)>& job);

} // namespace polyc::suites
