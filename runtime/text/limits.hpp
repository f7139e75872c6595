// The caller's limits on a run of the VM or the interpreter, in the form that both need them.
#pragma once

#include "support/execution.hpp"

#include <algorithm>
#include <cstdint>
#include <string>

namespace polyc::text {

/// Stands for no limit. No run comes near it, and twice as much still fits in 64 bits.
inline constexpr std::int64_t unlimited = INT64_MAX / 2;

constexpr std::int64_t limit_from(std::uint64_t maximum) {
    return maximum == 0 ? unlimited : std::min<std::uint64_t>(maximum, unlimited);
}

/// The count of steps at which a run that has taken `done` must pause, to take `more` at most.
constexpr std::int64_t next_pause(std::int64_t done, std::uint64_t more, std::int64_t limit) {
    return done + static_cast<std::int64_t>(std::min<std::uint64_t>(more, limit - done));
}

/// Thrown when a program needs more than `Execution::max_memory`.
struct MemoryLimitReached {
    std::int64_t limit;

    std::string message() const {
        return "stopped at the limit of " + std::to_string(limit) + " bytes of memory";
    }
};

/// Counts the bytes that are taken for a program.
class MemoryBudget {
public:
    explicit MemoryBudget(const Execution& execution)
        : limit_(limit_from(execution.max_memory)), left_(limit_) {}

    std::int64_t left() const { return left_; }
    /// Throws `MemoryLimitReached` unless so many bytes are left.
    void require(std::int64_t bytes) const {
        if (bytes > left_)
            throw MemoryLimitReached{limit_};
    }
    void take(std::int64_t bytes) {
        require(bytes);
        left_ -= bytes;
    }
    void give_back(std::int64_t bytes) { left_ += bytes; }

private:
    std::int64_t limit_;
    std::int64_t left_;
};

} // namespace polyc::text
