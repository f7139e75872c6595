#include "support/parallel.hpp"

#include "support/own_stack.hpp"

#include <algorithm>
#include <atomic>
#include <future>
#include <vector>

namespace polyc {

void for_each_in_parallel(std::size_t count, std::size_t threads,
                          const std::function<void(std::size_t)>& work) {
    std::atomic<std::size_t> next = 0;
    const auto take_turns = [&] {
        for (std::size_t number = next++; number < count; number = next++)
            work(number);
    };
    // If the system refuses a thread, `deferred` runs its task here, when nothing is left to do.
    std::vector<std::future<bool>> others;
    while (others.size() + 1 < std::min(threads, count)) {
        others.push_back(std::async(std::launch::async | std::launch::deferred, [&] {
            return call_on_own_stack(full_stack_bytes, take_turns);
        }));
    }
    take_turns();
    for (std::future<bool>& other : others)
        other.get();
}

} // namespace polyc
