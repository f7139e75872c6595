// Adding to a vector, for the few places that do it for every token, node or instruction.
#pragma once

#include <vector>

namespace polyc {

template <class Item>
[[gnu::noinline, gnu::cold]] void double_capacity(std::vector<Item>& items) {
    items.reserve(2 * items.size() + 16);
}

/// Adds a default item for the caller to fill in. Unlike `emplace_back`, this is always inlined
/// and the rare growing never is, so it takes four instructions rather than forty.
template <class Item>
[[gnu::always_inline, gnu::flatten]] inline Item& append_blank(std::vector<Item>& items) {
    if (items.size() == items.capacity())
        double_capacity(items);
    if (items.size() == items.capacity())
        __builtin_unreachable();
    return items.emplace_back();
}

} // namespace polyc
