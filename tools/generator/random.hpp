// SplitMix64. The standard distributions differ between libraries, and a seed must not.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <vector>

namespace polyc::generator {

class Random {
public:
    explicit Random(std::uint64_t seed) : state_(seed) {}

    std::uint64_t bits() {
        std::uint64_t mixed = state_ += 0x9E37'79B9'7F4A'7C15;
        mixed = (mixed ^ mixed >> 30) * 0xBF58'476D'1CE4'E5B9;
        mixed = (mixed ^ mixed >> 27) * 0x94D0'49BB'1331'11EB;
        return mixed ^ mixed >> 31;
    }

    /// Both ends are included.
    int between(int low, int high) { return low + static_cast<int>(bits() % (high - low + 1)); }
    bool chance(int percent) { return between(1, 100) <= percent; }

    template <class Item>
    Item pick(std::initializer_list<Item> items) {
        return items.begin()[bits() % items.size()];
    }
    template <class Item>
    const Item& pick(const std::vector<Item>& items) {
        return items[bits() % items.size()];
    }

private:
    std::uint64_t state_;
};

} // namespace polyc::generator
