// The machine's cells: the stack from cell 0, and far above it the heap of `malloc`.
//
// Tags and bits lie in two arrays, so a cell costs nine bytes. Both are reserved whole and filled
// by the kernel as they are touched, so they never move. Seen as bytes, a cell is the low four of
// its bits, and eight-byte numbers take two cells: every layout is the native one.
#pragma once

#include "runtime/vm/value.hpp"

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace polyc::vm {

class Memory {
public:
    /// Takes less than it is asked for where the address space is limited.
    Memory(std::int64_t stack_cells, std::int64_t heap_cells);
    Memory(const Memory&) = delete;
    Memory& operator=(const Memory&) = delete;
    ~Memory();

    std::int64_t* bits() const { return bits_; }
    Tag* tags() const { return tags_; }
    /// Also the number of the heap's first cell.
    std::int64_t stack_limit() const { return stack_limit_; }
    /// Just past the cells that the heap has handed out.
    std::int64_t heap_end() const { return heap_end_; }

    // None of these checks its cells or addresses: the machine does.
    Value get(std::int64_t cell) const { return {tags_[cell], bits_[cell]}; }
    void set(std::int64_t cell, Value value) {
        tags_[cell] = value.tag;
        bits_[cell] = value.bits;
    }
    void clear_cells(std::int64_t first, std::int64_t count);
    void clear_bytes(std::int64_t address, std::int64_t count);
    char get_byte(std::int64_t address) const {
        return static_cast<char>(bits_[cell_of(address)] >> shift_of(address));
    }
    void set_byte(std::int64_t address, char byte) {
        set(cell_of(address), Value::integer(with_byte(bits_[cell_of(address)], address, byte)));
    }
    /// The signed integer in `size` bytes, the least significant first.
    std::int64_t get_number(std::int64_t address, int size) const;
    void set_number(std::int64_t address, int size, std::int64_t number);
    std::string get_bytes(std::int64_t address, std::int64_t count) const;
    void set_bytes(std::int64_t address, std::string_view bytes);

    /// The address of so many zero bytes on the heap, or nothing when it is full.
    std::optional<std::int64_t> allocate(std::int64_t bytes);
    /// False if `allocate` did not give this address, or if it was released before.
    bool release(std::int64_t address);

    static std::int64_t cell_of(std::int64_t address) {
        return advance(address, -1, first_address) >> 2;
    }
    /// Where the byte at an address lies in its cell's bits.
    static int shift_of(std::int64_t address) { return 8 * static_cast<int>(address & 3); }
    static std::int32_t with_byte(std::int64_t cell, std::int64_t address, char byte) {
        const std::int64_t change = (cell >> shift_of(address) ^ byte) & 0xFF;
        return static_cast<std::int32_t>(cell ^ change << shift_of(address));
    }

private:
    std::int64_t* bits_ = nullptr;
    Tag* tags_ = nullptr;
    std::int64_t stack_limit_ = 0;
    std::int64_t heap_end_ = 0;
    std::int64_t size_ = 0;
    std::unordered_map<std::int64_t, std::int64_t> sizes_; ///< In cells, of what is allocated.
    std::unordered_map<std::int64_t, std::vector<std::int64_t>> released_; ///< Addresses by size.
};

} // namespace polyc::vm
