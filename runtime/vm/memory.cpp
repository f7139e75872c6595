#include "runtime/vm/memory.hpp"

#include <algorithm>

namespace polyc::vm {
namespace {

/// About what it takes to remember a piece of the heap.
constexpr std::int64_t record_bytes = 48;

/// Rounds up by at most an eighth, so that a released piece suits later requests near its size.
std::int64_t size_class(std::int64_t cells) {
    const auto step = std::max<std::int64_t>(2, std::bit_floor<std::uint64_t>(cells) / 8);
    return (cells / step + 1) * step;
}

} // namespace

void Memory::clear_cells(std::int64_t first, std::int64_t count) {
    if (first < heap_start())
        stack.clear(first, count);
    else
        heap_.clear(first - heap_start(), count);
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
    if (bytes < 0 || bytes > heap_.max_size() * cell_bytes)
        return std::nullopt;
    const std::int64_t cells = size_class(bytes / cell_bytes);
    std::int64_t address = Value::address_of(heap_start() + heap_size_).bits;
    if (std::vector<std::int64_t>& spare = released_[cells]; !spare.empty()) {
        address = spare.back();
        spare.pop_back();
        clear_cells(cell_of(address), cells);
    } else if (heap_.grow(heap_size_ + cells)) {
        budget_.take(record_bytes);
        heap_size_ += cells;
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
