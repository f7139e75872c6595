#include "system/heap.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <cstdint>
#include <cstdlib>

namespace polyc {
namespace {

constexpr int megabyte = 1 << 20;
constexpr int reserved = 256 * megabyte; // Address space, not memory.

} // namespace

std::size_t memory_limit() {
    std::size_t least = SIZE_MAX;
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
        rlimit limit = {};
        if (getrlimit(resource, &limit) == 0)
            least = std::min<std::size_t>(least, limit.rlim_cur);
    }
    return least;
}

void tune_heap() {
#ifdef __GLIBC__
    mallopt(M_ARENA_MAX, 1);
    // Under a tight limit, address space that the heap holds on to would be missed elsewhere.
    if (memory_limit() / 4 < reserved)
        return;
    mallopt(M_MMAP_THRESHOLD, 32 * megabyte);
    mallopt(M_TRIM_THRESHOLD, 2 * reserved);

    // A request that the heap has no room for makes it grow by the padding too.
    const auto old_end = reinterpret_cast<std::uintptr_t>(sbrk(0));
    mallopt(M_TOP_PAD, reserved);
    void* volatile request = std::malloc(megabyte);
    std::free(request);
    mallopt(M_TOP_PAD, 4 * megabyte);
    const auto new_end = reinterpret_cast<std::uintptr_t>(sbrk(0));

    // A small program never gets this far, and so does not pay for clearing a huge page.
    const std::uintptr_t start = (old_end / megabyte + 2) * megabyte;
    if (start < new_end)
        madvise(reinterpret_cast<void*>(start), new_end - start, MADV_HUGEPAGE);
#endif
}

void prepare_heap_for_source(std::size_t source_bytes) {
    constexpr std::size_t memory_per_source_byte = 150;
    const std::size_t wanted = std::min(
        {source_bytes * memory_per_source_byte, memory_limit() / 4, std::size_t{1500} * megabyte});
    if (wanted <= reserved)
        return;
#ifdef __GLIBC__
    // Beyond the heap's end, each large block would be mapped afresh, and in small pages.
    constexpr int usual_mapping_limit = 65536;
    mallopt(M_TRIM_THRESHOLD, INT_MAX);
    mallopt(M_MMAP_MAX, 0);
    auto* old_end = static_cast<char*>(sbrk(0));
    void* volatile request = std::malloc(wanted);
    std::free(request);
    mallopt(M_MMAP_MAX, usual_mapping_limit);
    madvise(old_end, static_cast<char*>(sbrk(0)) - old_end, MADV_HUGEPAGE);
#endif
}

} // namespace polyc
