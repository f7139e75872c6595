// The machine's cells: the stack from cell 0, and far above it the heap of `malloc`. Both start
// empty and grow as the program needs.
//
// Seen as bytes, a cell is the low four bytes of its bits, and a number of eight bytes takes two
// cells. So every array is laid out as it is natively.
#pragma once

#include "runtime/vm/cell_array.hpp"

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace polyc::vm {

class Memory {
public:
    Memory(std::int64_t max_stack_cells, std::int64_t max_heap_cells, text::MemoryBudget& budget)
        : stack(max_stack_cells, budget), heap_(max_heap_cells, budget), budget_(budget) {}

    CellArray stack;

    /// The number of the heap's first cell. The stack can never reach it.
    std::int64_t heap_start() const { return stack.max_size(); }
    /// How many cells the heap has handed out, counting those that were released since.
    std::int64_t heap_size() const { return heap_size_; }
    /// The heap's cells, numbered from 0.
    CellView heap() const { return heap_.view(); }

    // None of these checks its cells or addresses: the machine does.
    Value get(std::int64_t cell) const {
        return cell < heap_start() ? stack.view().get(cell) : heap().get(cell - heap_start());
    }
    void set(std::int64_t cell, Value value) {
        if (cell < heap_start())
            stack.view().set(cell, value);
        else
            heap().set(cell - heap_start(), value);
    }
    void clear_cells(std::int64_t first, std::int64_t count);
    void clear_bytes(std::int64_t address, std::int64_t count);
    char get_byte(std::int64_t address) const {
        return static_cast<char>(get(cell_of(address)).bits >> shift_of(address));
    }
    void set_byte(std::int64_t address, char byte) {
        set(cell_of(address), Value::integer(with_byte(get(cell_of(address)).bits, address, byte)));
    }
    /// The signed integer in `size` bytes, the least significant first.
    std::int64_t get_number(std::int64_t address, int size) const;
    void set_number(std::int64_t address, int size, std::int64_t number);
    std::string get_bytes(std::int64_t address, std::int64_t count) const;
    void set_bytes(std::int64_t address, std::string_view bytes);

    /// Takes zero bytes from the heap and gives their address, or nothing if the heap is full.
    std::optional<std::int64_t> allocate(std::int64_t bytes);
    /// False if `allocate` did not give this address, or if it was released before.
    bool release(std::int64_t address);
    /// The number of cells in each piece of the heap that is in use, by its address.
    const std::unordered_map<std::int64_t, std::int64_t>& pieces() const { return sizes_; }

    static std::int64_t cell_of(std::int64_t address) {
        return advance(address, -1, first_address) >> 2;
    }
    /// Where the byte at an address lies in its cell's bits.
    static int shift_of(std::int64_t address) { return 8 * static_cast<int>(address & 3); }
    /// The bits of a cell once the byte at `address` in it is replaced.
    static std::int32_t with_byte(std::int64_t cell, std::int64_t address, char byte) {
        const std::int64_t change = (cell >> shift_of(address) ^ byte) & 0xFF;
        return static_cast<std::int32_t>(cell ^ change << shift_of(address));
    }

private:
    CellArray heap_;
    std::int64_t heap_size_ = 0;
    text::MemoryBudget& budget_;
    std::unordered_map<std::int64_t, std::int64_t> sizes_;
    /// The addresses of the pieces that were released, by their number of cells.
    std::unordered_map<std::int64_t, std::vector<std::int64_t>> released_;
};

} // namespace polyc::vm
