#include "tools/suites/workers.hpp"

#include "support/failure.hpp"
#include "system/heap.hpp"
#include "system/interruption.hpp"

#include <sched.h>
#include <sys/resource.h>

#include <algorithm>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

namespace polyc::suites {
namespace {

/// Counts the processors that this process may use. A container may get fewer than the machine has.
std::size_t processor_count() {
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

/// As many as were asked for, unless the limits on this process leave no room for them.
std::size_t thread_count(std::size_t wanted) {
    constexpr std::size_t files_each = 8;
    constexpr std::size_t bytes_each = 64 << 20; // A thread's stack, and the output that it keeps.
    rlimit files = {RLIM_INFINITY, RLIM_INFINITY};
    getrlimit(RLIMIT_NOFILE, &files);
    const std::size_t room =
        std::min<std::size_t>(files.rlim_cur / files_each, memory_limit() / bytes_each);
    // One share is kept for the rest of the process.
    return std::min(wanted > 0 ? wanted : processor_count(), std::max<std::size_t>(room, 2) - 1);
}

} // namespace

void run_jobs(std::size_t count, std::size_t at_a_time,
              const std::function<void(std::size_t)>& job) {
    const InterruptsHeld held;
    std::mutex mutex; // Guards the next two.
    std::size_t started = 0;
    std::exception_ptr thrown;

    const auto take = [&]() -> std::optional<std::size_t> {
        const std::lock_guard lock(mutex);
        if (started == count || thrown || is_interrupted())
            return std::nullopt;
        return started++;
    };
    const auto work = [&] {
        try {
            while (const std::optional<std::size_t> number = take())
                job(*number);
        } catch (...) {
            const std::lock_guard lock(mutex);
            thrown = std::current_exception();
        }
    };
    {
        std::vector<std::jthread> threads(std::min(thread_count(at_a_time), count));
        for (std::jthread& thread : threads)
            thread = std::jthread(work);
    }
    if (thrown)
        std::rethrow_exception(thrown);
    if (is_interrupted())
        throw Failure("interrupted");
}

} // namespace polyc::suites
