// A list of ids that needs no allocation while it is short. Nearly every instruction has at most
// three operands and nearly every block at most three edges, so this keeps both small.
#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstdint>
#include <cstring>
#include <initializer_list>
#include <span>
#include <type_traits>

namespace polyc {

template <class Item>
class alignas(8) SmallList {
    static_assert(sizeof(Item) == 4 && std::is_trivially_copyable_v<Item>);

public:
    SmallList() = default;
    SmallList(std::initializer_list<Item> items) { append({items.begin(), items.size()}); }
    explicit SmallList(std::span<const Item> items) { append(items); }
    SmallList(const SmallList& other) { append(other); }
    SmallList(SmallList&& other) noexcept { swap(other); }
    SmallList& operator=(SmallList other) noexcept {
        swap(other);
        return *this;
    }
    ~SmallList() { clear(); }

    std::size_t size() const { return size_; }
    bool empty() const { return size_ == 0; }
    Item* data() { return size_ > inline_capacity ? heap() : inline_; }
    const Item* data() const { return size_ > inline_capacity ? heap() : inline_; }
    Item* begin() { return data(); }
    Item* end() { return data() + size_; }
    const Item* begin() const { return data(); }
    const Item* end() const { return data() + size_; }
    Item back() const { return (*this)[size_ - 1]; }

    // A span checks the index in the build with sanitizers.
    Item& operator[](std::size_t at) { return std::span(data(), size_)[at]; }
    Item operator[](std::size_t at) const { return std::span(data(), size_)[at]; }
    bool operator==(const SmallList& other) const {
        return std::equal(begin(), end(), other.begin(), other.end());
    }

    /// Where `item` first stands, or size().
    std::size_t index_of(Item item) const { return std::find(begin(), end(), item) - begin(); }
    bool contains(Item item) const { return index_of(item) < size_; }

    [[gnu::always_inline]] void push_back(Item item) {
        if (size_ < inline_capacity)
            inline_[size_++] = item;
        else
            push_on_heap(item);
    }
    void append(std::span<const Item> items) {
        for (const Item item : items)
            push_back(item);
    }
    void pop_back() {
        assert(size_ > 0);
        if (size_ == inline_capacity + 1) {
            const Item* items = heap();
            std::copy_n(items, inline_capacity, inline_);
            delete[] items;
        }
        --size_;
    }
    /// Removes one item in constant time, by moving the last into its place.
    void swap_remove(std::size_t at) {
        (*this)[at] = back();
        pop_back();
    }
    void clear() {
        if (size_ > inline_capacity)
            delete[] heap();
        size_ = 0;
    }

private:
    static constexpr std::uint32_t inline_capacity = 3;
    static constexpr std::uint32_t least_on_heap = 16;

    // A long list keeps its pointer in the bytes of the inline items.
    Item* heap() const {
        Item* items = nullptr;
        std::memcpy(&items, inline_, sizeof(void*));
        return items;
    }
    void push_on_heap(Item item) {
        // The capacity is not stored: it is at least the next power of two.
        if (size_ == inline_capacity)
            move_to_heap(least_on_heap);
        else if (size_ >= least_on_heap && std::has_single_bit(size_))
            move_to_heap(2 * std::size_t{size_});
        heap()[size_++] = item;
    }
    [[gnu::noinline]] void move_to_heap(std::size_t capacity) {
        Item* items = new Item[capacity];
        std::copy(begin(), end(), items);
        if (size_ > inline_capacity)
            delete[] heap();
        std::memcpy(static_cast<void*>(inline_), &items, sizeof(void*));
    }
    void swap(SmallList& other) noexcept {
        std::swap(inline_, other.inline_);
        std::swap(size_, other.size_);
    }

    Item inline_[inline_capacity] = {};
    std::uint32_t size_ = 0;
};

} // namespace polyc
