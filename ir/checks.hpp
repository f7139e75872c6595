// What a `Check` instruction means to the pass that adds it, to the back end and to librts.
//
// A check gives its first operand, an index, and is a run-time error unless that is from 0 to one
// less than its second, a size. Its name is that of the variable through which the access goes. IR
// text spells it `bound`, which the checking interpreter tests in the same way.
#pragma once

#include <cstdint>

namespace polyc::ir {

/// What the index is an index of. A check keeps this in its `immediate`.
enum class CheckKind : std::uint8_t {
    Array,     ///< The variable itself.
    Pointer,   ///< The memory that the variable points to.
    Dimension, ///< One dimension of the variable.
};

// A pointer whose object is unknown is taken to be in the middle of one that is too large to exist.
inline constexpr std::int32_t unknown_bytes = INT32_MAX;
inline constexpr std::int32_t unknown_offset = 1 << 30;

/// Whether a size is `unknown_bytes`, counted in elements of some type.
constexpr bool is_unknown_size(std::int32_t size) {
    return size == unknown_bytes || size == unknown_bytes / 4 || size == unknown_bytes / 8;
}

} // namespace polyc::ir
