// What a cell holds, and the arithmetic that the machine and its accelerator must agree on.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <string>

namespace polyc::vm {

/// `Integer` comes first, so that memory of zero bytes holds integer zeros.
enum class Tag : std::uint8_t { Integer, Address, Real, Code, String, Block, Unset };

/// Addresses count bytes, as native ones do, and a cell stands for four of them.
inline constexpr std::int64_t cell_bytes = 4;
/// The address of cell 0. It is not 0, which is null.
inline constexpr std::int64_t first_address = 1 << 16;
/// EWVM's integers are doubles, and so exact only this far.
inline constexpr std::int64_t greatest_exact = std::int64_t{1} << 53;

struct Value {
    Tag tag = Tag::Integer;
    std::int64_t bits = 0;

    static Value integer(std::int64_t number) { return {Tag::Integer, number}; }
    static Value real(double number) { return {Tag::Real, std::bit_cast<std::int64_t>(number)}; }
    static Value address_of(std::int64_t cell) {
        return {Tag::Address, first_address + cell * cell_bytes};
    }
    /// String or block number `index`. The `detail` of a block is an offset into it, and that of a
    /// literal tells one push of it from another.
    static Value object(Tag kind, std::uint32_t index, std::int32_t detail) {
        return {kind, std::int64_t{detail} << 32 | index};
    }

    bool is(Tag wanted) const { return tag == wanted; }
    double as_real() const { return std::bit_cast<double>(bits); }
    std::uint32_t index() const { return static_cast<std::uint32_t>(bits); }
    std::int32_t detail() const { return static_cast<std::int32_t>(bits >> 32); }
    bool operator==(const Value&) const = default;
};

/// What a program did wrong. It ends the run.
struct Fault {
    std::string message;
};

/// The integer of `width` bits, from 1 to 64, that has the low bits of `number`.
constexpr std::int64_t wrap(std::uint64_t number, int width) {
    return static_cast<std::int64_t>(number << (64 - width)) >> (64 - width);
}

/// The integer of `width` bits that a real truncates to, or else the nearest one. NaN gives 0.
inline std::int64_t saturate(double number, int width) {
    const std::int64_t least = INT64_MIN >> (64 - width);
    if (number >= -static_cast<double>(least))
        return ~least;
    if (number > static_cast<double>(least))
        return static_cast<std::int64_t>(number);
    return number < 0 ? least : 0;
}

/// `address + count * size`, which wraps rather than overflows.
constexpr std::int64_t advance(std::uint64_t address, std::uint64_t count, std::uint64_t size) {
    return static_cast<std::int64_t>(address + count * size);
}

/// A whole number of EWVM as a count or an index. One beyond the exact range is too large anyway.
constexpr std::int64_t nearest_exact(double whole) {
    constexpr auto greatest = static_cast<double>(greatest_exact);
    return static_cast<std::int64_t>(std::clamp(whole, -greatest, greatest));
}

constexpr bool is_exact(std::int64_t number) {
    return number >= -greatest_exact && number <= greatest_exact;
}

} // namespace polyc::vm
