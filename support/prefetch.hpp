// A hint for the processor's cache.
#pragma once

#include <cstdint>

namespace polyc {

/// Starts to load what lies some way after `item` in its array. A walk over a tree goes through
/// the array roughly in order, but it jumps about too much for the processor to see that.
inline void prefetch_after(const void* item) {
    constexpr std::uintptr_t distance = 2048;
    __builtin_prefetch(
        reinterpret_cast<const void*>(reinterpret_cast<std::uintptr_t>(item) + distance));
}

} // namespace polyc
