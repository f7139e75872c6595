#include "runtime/vm/memory.hpp"

#include <algorithm>
#include <cstring>
#include <new>
#include <sys/mman.h>
#include <unistd.h>

namespace polyc::vm {
namespace {

constexpr std::int64_t cell_cost = sizeof(std::int64_t) + sizeof(Tag);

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

/// Rounds up by at most an eighth, so that a released piece suits later requests near its size.
std::int64_t size_class(std::int64_t cells) {
    const auto step = std::max<std::int64_t>(2, std::bit_floor<std::uint64_t>(cells) / 8);
    return (cells / step + 1) * step;
}

} // namespace

Memory::Memory(std::int64_t stack_cells, std::int64_t heap_cells) {
    for (;;) {
        size_ = stack_cells + heap_cells;
        void* start = mmap(nullptr, size_ * cell_cost, PROT_READ | PROT_WRITE,
                           MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        if (start != MAP_FAILED) {
            bits_ = static_cast<std::int64_t*>(start);
            break;
        }
        if (size_ < 1 << 16)
            throw std::bad_alloc();
        (heap_cells > stack_cells ? heap_cells : stack_cells) /= 2;
    }
    tags_ = reinterpret_cast<Tag*>(bits_ + size_);
    stack_limit_ = stack_cells;
    heap_end_ = stack_cells;
}

Memory::~Memory() {
    munmap(bits_, size_ * cell_cost);
}

void Memory::clear_cells(std::int64_t first, std::int64_t count) {
    zero(bits_ + first, count * sizeof(std::int64_t));
    zero(tags_ + first, count * sizeof(Tag));
}

void Memory::clear_bytes(std::int64_t address, std::int64_t count) {
    for (; count > 0 && shift_of(address) != 0; --count)
        set_byte(address++, 0);
    for (; count % cell_bytes != 0; --count)
        set_byte(address + count - 1, 0);
    clear_cells(cell_of(address), count / cell_bytes);
}

std::int64_t Memory::get_number(std::int64_t address, int size) const {
    std::uint64_t number = 0;
    for (int at = size; at-- > 0;)
        number = number << 8 | static_cast<unsigned char>(get_byte(address + at));
    return wrap(number, 8 * size);
}

void Memory::set_number(std::int64_t address, int size, std::int64_t number) {
    for (int at = 0; at < size; ++at)
        set_byte(address + at, static_cast<char>(number >> 8 * at));
}

std::string Memory::get_bytes(std::int64_t address, std::int64_t count) const {
    std::string bytes(count, '\0');
    for (char& byte : bytes)
        byte = get_byte(address++);
    return bytes;
}

void Memory::set_bytes(std::int64_t address, std::string_view bytes) {
    for (const char byte : bytes)
        set_byte(address++, byte);
}

std::optional<std::int64_t> Memory::allocate(std::int64_t bytes) {
    if (bytes < 0 || bytes > size_ * cell_bytes)
        return std::nullopt;
    const std::int64_t cells = size_class(bytes / cell_bytes);
    std::int64_t address = Value::address_of(heap_end_).bits;
    if (std::vector<std::int64_t>& spare = released_[cells]; !spare.empty()) {
        address = spare.back();
        spare.pop_back();
        clear_cells(cell_of(address), cells);
    } else if (cells <= size_ - heap_end_) {
        heap_end_ += cells;
    } else {
        return std::nullopt;
    }
    sizes_[address] = cells;
    return address;
}

bool Memory::release(std::int64_t address) {
    const auto allocated = sizes_.extract(address);
    if (allocated)
        released_[allocated.mapped()].push_back(address);
    return !allocated.empty();
}

} // namespace polyc::vm
