// The types of IR values.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace polyc::ir {

/// Integers are signed and wrap. `I8` is for storage: it is loaded, stored, passed, compared and
/// converted, but arithmetic widens it first. Pointers have four bytes on every target.
enum class Type : std::uint8_t { Void, I8, I32, I64, F64, Ptr };

inline constexpr std::array<std::string_view, 6> type_names = {"void", "i8",  "i32",
                                                               "i64",  "f64", "ptr"};

constexpr std::string_view name_of(Type type) {
    return type_names[static_cast<std::size_t>(type)];
}

/// In bytes.
constexpr int size_of(Type type) {
    constexpr std::array sizes = {0, 1, 4, 8, 8, 4};
    return sizes[static_cast<std::size_t>(type)];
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
