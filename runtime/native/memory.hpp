// Where things lie in a program's memory. Programs hold a pointer in 32 bits on x86-64 too, so
// there all that they can point to is below 2 GiB:
//
//     code and globals | heap, growing up ... | guard | stack | arguments and environment | 2 GiB
#pragma once

#include <cstddef>
#include <cstdint>

namespace polyc::native {

inline constexpr std::size_t mebibyte = 1 << 20;
inline constexpr std::size_t full_stack_size = 256 * mebibyte;
/// Larger than the stack, so that one probe at the far end of any frame lands in one of the two.
inline constexpr std::size_t guard_size = 260 * mebibyte;

constexpr std::uintptr_t round_up(std::uintptr_t value, std::uintptr_t unit) {
    return (value + unit - 1) / unit * unit;
}

/// Makes the stack and its guard. Gives the top of the stack, with `extra` bytes above it, or null.
/// Under a limit on memory the stack is smaller, and takes at most half of what is free.
char* map_stack(std::size_t extra);
/// The bytes that `map_stack` got for the program.
std::size_t stack_size();
bool is_in_stack(std::uintptr_t address);
bool is_in_guard(const void* address);

/// Gives `size` new bytes, straight after the last ones if it can, or null.
char* map_heap(std::size_t size);

} // namespace polyc::native
