// A row of cells that grows. Tags and bits lie in two arrays, so a cell costs nine bytes.
//
// The arrays come straight from the kernel. It hands out zeros, fills a page only when the page is
// touched, and moves a growing array without copying it.
#pragma once

#include "runtime/text/limits.hpp"
#include "runtime/vm/value.hpp"

#include <cstddef>
#include <cstdint>

namespace polyc::vm {

/// Cells in memory that something else owns. Nothing here checks an index.
struct CellView {
    std::int64_t* bits = nullptr;
    Tag* tags = nullptr;

    Value get(std::int64_t cell) const { return {tags[cell], bits[cell]}; }
    void set(std::int64_t cell, Value value) const {
        tags[cell] = value.tag;
        bits[cell] = value.bits;
    }
};

class CellArray {
public:
    static constexpr std::int64_t bytes_per_cell = sizeof(std::int64_t) + sizeof(Tag);

    CellArray(std::int64_t max_size, text::MemoryBudget& budget)
        : max_size_(max_size), budget_(budget) {}
    CellArray(const CellArray&) = delete;
    CellArray& operator=(const CellArray&) = delete;
    ~CellArray();

    /// Growing makes the view invalid.
    CellView view() const { return view_; }
    std::int64_t size() const { return size_; }
    std::int64_t max_size() const { return max_size_; }

    /// Adds zeros until there are at least `needed` cells, and perhaps more. False if that is over
    /// the maximum, or if the system refuses. Throws if it is over the budget.
    bool grow(std::int64_t needed);
    /// Sets cells to the integer 0.
    void clear(std::int64_t first, std::int64_t count) const;

private:
    bool resize(std::int64_t size);

    CellView view_;
    std::int64_t size_ = 0;
    std::int64_t max_size_;
    text::MemoryBudget& budget_;
};

} // namespace polyc::vm
