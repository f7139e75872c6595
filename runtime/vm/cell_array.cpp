#include "runtime/vm/cell_array.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <utility>

namespace polyc::vm {
namespace {

#ifdef __wasm__

/// WebAssembly has no pages to map, so there the arrays are on the heap.
template <class Item>
bool remap(Item*& items, std::int64_t old_count, std::int64_t count) {
    if (count == 0) {
        std::free(std::exchange(items, nullptr));
        return true;
    }
    const bool is_too_large = static_cast<std::uint64_t>(count) > SIZE_MAX / sizeof(Item);
    void* start = is_too_large ? nullptr : std::realloc(items, count * sizeof(Item));
    if (start == nullptr)
        return false;
    items = static_cast<Item*>(start);
    std::fill(items + std::min(old_count, count), items + count, Item());
    return true;
}

void zero(void* start, std::size_t size) {
    std::memset(start, 0, size);
}

#else

/// Makes, resizes or releases an array. False, with nothing changed, if the system refuses.
template <class Item>
bool remap(Item*& items, std::int64_t old_count, std::int64_t count) {
    void* start = nullptr;
    if (count == 0) {
        munmap(items, old_count * sizeof(Item));
    } else if (old_count == 0) {
        start = mmap(nullptr, count * sizeof(Item), PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    } else {
        start = mremap(items, old_count * sizeof(Item), count * sizeof(Item), MREMAP_MAYMOVE);
    }
    if (start != MAP_FAILED)
        items = static_cast<Item*>(start);
    return start != MAP_FAILED;
}

/// Hands a large span back to the kernel, so that an array costs only the pages that are used.
void zero(void* start, std::size_t size) {
    auto* bytes = static_cast<char*>(start);
    if (size >= 8 << 20) {
        const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
        const std::size_t head = page - reinterpret_cast<std::uintptr_t>(start) % page;
        const std::size_t middle = (size - head) / page * page;
        if (madvise(bytes + head, middle, MADV_DONTNEED) == 0) {
            std::memset(bytes, 0, head);
            bytes += head + middle;
            size -= head + middle;
        }
    }
    std::memset(bytes, 0, size);
}

#endif

} // namespace

CellArray::~CellArray() {
    if (size_ > 0)
        resize(0);
}

bool CellArray::grow(std::int64_t needed) {
    if (needed <= size_ || needed > max_size_)
        return needed <= size_;
    budget_.require((needed - size_) * bytes_per_cell);
    // Spare cells make growing rare, but must leave most of the budget for the program's other
    // data.
    const std::int64_t affordable = budget_.left() / bytes_per_cell - (needed - size_);
    std::int64_t spare = std::min({size_ / 2 + 1024, affordable / 8, max_size_ - needed});
    for (; !resize(needed + spare); spare /= 2) {
        if (spare == 0)
            return false;
    }
    return true;
}

bool CellArray::resize(std::int64_t size) {
    if (!remap(view_.bits, size_, size))
        return false;
    if (!remap(view_.tags, size_, size)) {
        remap(view_.bits, size, size_);
        return false;
    }
    budget_.give_back((size_ - size) * bytes_per_cell);
    size_ = size;
    return true;
}

void CellArray::clear(std::int64_t first, std::int64_t count) const {
    if (count == 0)
        return;
    zero(view_.bits + first, count * sizeof(std::int64_t));
    zero(view_.tags + first, count * sizeof(Tag));
}

} // namespace polyc::vm
