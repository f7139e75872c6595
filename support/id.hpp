// Typed 32-bit indices, and the dense tables that they index.
#pragma once

#include "support/append.hpp"

#include <cassert>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace polyc {

/// An index that only the tables of `Tag` accept. A default one names nothing, and tests false.
template <class Tag>
struct Id {
    static constexpr std::uint32_t none = UINT32_MAX;
    std::uint32_t index = none;

    constexpr Id() = default;
    constexpr explicit Id(std::size_t at) : index(static_cast<std::uint32_t>(at)) {}
    constexpr explicit operator bool() const { return index != none; }
    constexpr auto operator<=>(const Id&) const = default;
};

/// The ids below a limit, for a range-based `for`.
template <class Key>
struct IdRange {
    struct Iterator {
        std::size_t at;
        Key operator*() const { return Key(at); }
        void operator++() { ++at; }
        bool operator==(const Iterator&) const = default;
    };
    std::size_t limit;

    Iterator begin() const { return {0}; }
    Iterator end() const { return {limit}; }
};

/// A vector indexed by `Key`: the owner of the things that ids name, or a side table about them.
template <class Key, class Item, class Storage = std::vector<Item>>
class IdVector {
public:
    IdVector() = default;
    explicit IdVector(std::size_t size) : items_(size) {}
    IdVector(std::size_t size, const Item& fill) : items_(size, fill) {}

    Key add(Item item) {
        items_.push_back(std::move(item));
        return Key(items_.size() - 1);
    }
    /// A quicker way, where the caller fills the item in. Its id is the `size()` before the call.
    [[gnu::always_inline]] Item& add_blank() { return append_blank(items_); }
    // To check these indices would take a tenth of the compiler's time, so only the build with
    // sanitizers does.
    decltype(auto) operator[](Key key) { return items_[key.index]; }
    decltype(auto) operator[](Key key) const { return items_[key.index]; }

    /// The ids in use now; items added during the loop are not visited.
    IdRange<Key> ids() const { return {items_.size()}; }
    std::size_t size() const { return items_.size(); }
    bool empty() const { return items_.empty(); }
    void resize(std::size_t size) { items_.resize(size); }
    void resize(std::size_t size, const Item& fill) { items_.resize(size, fill); }
    void reserve(std::size_t size) { items_.reserve(size); }
    void clear() { items_.clear(); }

    auto begin() { return items_.begin(); }
    auto end() { return items_.end(); }
    auto begin() const { return items_.begin(); }
    auto end() const { return items_.end(); }

private:
    Storage items_;
};

} // namespace polyc
