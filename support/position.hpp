// A place in the source, small enough for every token and instruction to carry one.
#pragma once

#include <compare>
#include <cstdint>

namespace polyc {

/// A byte offset into all the files of a `Sources`, laid end to end. A default one is nowhere.
struct Position {
    std::uint32_t offset = 0;

    constexpr explicit operator bool() const { return offset != 0; }
    constexpr auto operator<=>(const Position&) const = default;
};

/// The text from `start` up to, but not including, `end`. A default one is nowhere.
struct SourceRange {
    Position start;
    Position end;

    constexpr explicit operator bool() const { return bool(start); }
    constexpr bool contains(Position position) const { return start <= position && position < end; }
    constexpr bool operator==(const SourceRange&) const = default;
};

} // namespace polyc
