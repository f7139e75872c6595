// The types of IR values.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace polyc::ir {

/// Integers are signed and wrap. `I8` is for storage: it is loaded, stored, passed, compared and
/// converted, but arithmetic widens it first. Pointers have four bytes on every target.
/// A vector such as `I32x8` is several numbers of one type, which are called its lanes.
// clang-format off
enum class Type : std::uint8_t {
    Void, I8, I32, I64, F64, Ptr,
    I8x4, I8x8, I8x16, I8x32, I32x2, I32x4, I32x8, I64x2, I64x4, F64x2, F64x4,
};

inline constexpr std::array<std::string_view, 17> type_names = {
    "void", "i8", "i32", "i64", "f64", "ptr",
    "i8x4", "i8x8", "i8x16", "i8x32", "i32x2", "i32x4", "i32x8", "i64x2", "i64x4", "f64x2", "f64x4",
};
// clang-format on

constexpr std::string_view name_of(Type type) {
    return type_names[static_cast<std::size_t>(type)];
}

inline constexpr std::array<std::uint8_t, type_names.size()> type_sizes = {
    0, 1, 4, 8, 8, 4, 4, 8, 16, 32, 8, 16, 32, 16, 32, 16, 32};

/// In bytes.
constexpr int size_of(Type type) {
    return type_sizes[static_cast<std::size_t>(type)];
}

constexpr bool is_vector(Type type) {
    return type > Type::Ptr;
}

/// The type of a vector's lanes. Any other type is its own single lane.
constexpr Type lane_of(Type type) {
    if (type >= Type::I64x2)
        return type >= Type::F64x2 ? Type::F64 : Type::I64;
    if (type >= Type::I8x4)
        return type >= Type::I32x2 ? Type::I32 : Type::I8;
    return type;
}

constexpr int lane_count(Type type) {
    return is_vector(type) ? size_of(type) / size_of(lane_of(type)) : 1;
}

/// The type that has this many such lanes. `Void` if there is none.
constexpr Type vector_of(Type lane, int count) {
    for (std::size_t at = 0; at < type_names.size(); ++at) {
        if (const auto type = static_cast<Type>(at);
            lane_of(type) == lane && lane_count(type) == count)
            return type;
    }
    return Type::Void;
}

/// What comparing two vectors gives: integers of the same width, -1 for true and 0 for false.
constexpr Type mask_of(Type vector) {
    return lane_of(vector) == Type::F64 ? vector_of(Type::I64, lane_count(vector)) : vector;
}

constexpr bool is_integer(Type type) {
    return type == Type::I8 || type == Type::I32 || type == Type::I64;
}

/// The value of an integer type that has the low bits of `value`.
constexpr std::int64_t wrap(Type type, std::int64_t value) {
    switch (type) {
    case Type::I8: return static_cast<std::int8_t>(value);
    case Type::I32: return static_cast<std::int32_t>(value);
    default: return value;
    }
}

/// The least value of an integer type. The greatest is its complement.
constexpr std::int64_t least_of(Type type) {
    return type == Type::I8 ? INT8_MIN : type == Type::I32 ? INT32_MIN : INT64_MIN;
}

/// A program's stack, and so the most that one function's slots or one allocation can take.
inline constexpr std::int64_t stack_bytes = 256 << 20;
/// The most that a program's globals can take together.
inline constexpr std::int64_t max_global_bytes = 1 << 30;

} // namespace polyc::ir
