// `malloc` and `free`, with boundary tags and segregated free lists. Each block records its own
// size and that of the block before it, so a freed block joins its free neighbours at once.
#include "runtime/native/memory.hpp"
#include "runtime/native/process.hpp"
#include "runtime/native/symbols.hpp"
#include "runtime/text/errors.hpp"

#include <array>
#include <bit>

namespace polyc::native {
namespace {

struct Block {
    std::uint32_t size_before; ///< 0 in the first block of a region.
    std::uint32_t size;        ///< With the header. 0 in the marker that ends a region.
    bool is_free;
    // The caller's bytes start here, so only a free block has these.
    alignas(16) Block* next_free;
    Block* previous_free;

    Block* at(std::ptrdiff_t offset) {
        return reinterpret_cast<Block*>(reinterpret_cast<char*>(this) + offset);
    }
    Block* after() { return at(size); }
    Block* before() { return at(-static_cast<std::ptrdiff_t>(size_before)); }
    void resize(std::uint32_t new_size) {
        size = new_size;
        after()->size_before = new_size;
    }
};

constexpr std::uint32_t header_size = offsetof(Block, next_free);

class Heap {
public:
    Block* allocate(std::uint32_t size) {
        Block* block = find(size);
        // A free block at the end only needs lengthening, unless something else lies in the way.
        if (block == nullptr && free_at_end() > 0 && grow(size - free_at_end()))
            block = find(size);
        if (block == nullptr && grow(size))
            block = find(size);
        if (block == nullptr)
            return nullptr;
        unlink(block);
        if (const std::uint32_t spare = block->size - size; spare >= sizeof(Block)) {
            block->resize(size);
            block->after()->resize(spare);
            link(block->after());
        }
        return block;
    }

    void release(Block* block) {
        if (Block* after = block->after(); after->is_free) {
            unlink(after);
            block->resize(block->size + after->size);
        }
        if (Block* before = block->before(); before->is_free) {
            block->is_free = true; // So that freeing it again is noticed.
            unlink(before);
            before->resize(before->size + block->size);
            block = before;
        }
        link(block);
    }

private:
    static int list_of(std::uint32_t size) { return 31 - std::countl_zero(size); }

    /// Every block of a higher list is large enough, so a search is seldom needed.
    Block* find(std::uint32_t size) {
        const int list = list_of(size);
        Block* block = lists_[list];
        const std::uint32_t higher = occupied_ & ~1U << list;
        if ((block == nullptr || block->size < size) && higher != 0)
            return lists_[std::countr_zero(higher)];
        while (block != nullptr && block->size < size)
            block = block->next_free;
        return block;
    }

    std::uint32_t free_at_end() const {
        return marker_ != nullptr && marker_->before()->is_free ? marker_->size_before : 0;
    }

    bool grow(std::uint32_t size) {
        const std::uint32_t region_size = round_up(size + header_size, mebibyte);
        auto* region = reinterpret_cast<Block*>(map_heap(region_size));
        if (region == nullptr)
            return false;
        // A region that continues the last one takes over its end marker.
        const bool continues = marker_ != nullptr && marker_->at(header_size) == region;
        Block* block = continues ? marker_ : region;
        block->resize(continues ? region_size : region_size - header_size);
        marker_ = block->after();
        release(block);
        return true;
    }

    void link(Block* block) {
        const int list = list_of(block->size);
        block->is_free = true;
        block->previous_free = nullptr;
        block->next_free = lists_[list];
        if (block->next_free != nullptr)
            block->next_free->previous_free = block;
        lists_[list] = block;
        occupied_ |= 1U << list;
    }

    void unlink(Block* block) {
        const int list = list_of(block->size);
        block->is_free = false;
        if (block->next_free != nullptr)
            block->next_free->previous_free = block->previous_free;
        (block->previous_free ? block->previous_free->next_free : lists_[list]) = block->next_free;
        if (lists_[list] == nullptr)
            occupied_ &= ~(1U << list);
    }

    std::array<Block*, 32> lists_{}; ///< Free blocks, by the leading bit of their size.
    std::uint32_t occupied_ = 0;     ///< A bit for each list that is not empty.
    Block* marker_ = nullptr;
};

constinit Heap heap;

} // namespace

extern "C" {

void* polyc_malloc(int size) {
    if (size < 0)
        fail(text::negative_allocation_error);
    Block* block = heap.allocate(header_size + round_up(size == 0 ? 1 : size, alignof(Block)));
    return block == nullptr ? nullptr : block->at(header_size);
}

void polyc_free(char* bytes) {
    if (bytes == nullptr)
        return;
    auto* block = reinterpret_cast<Block*>(bytes - header_size);
    if (block->is_free || block->size == 0 || block->after()->size_before != block->size)
        fail(text::wild_access_error);
    heap.release(block);
}

} // extern "C"

POLYC_WEAK_ALIAS(malloc, polyc_malloc);
POLYC_WEAK_ALIAS(free, polyc_free);

} // namespace polyc::native
