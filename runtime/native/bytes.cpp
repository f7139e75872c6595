// The functions on bytes that any C or C++ compiler may call unasked. symbols.hpp renames them.
#include "runtime/native/symbols.hpp"

#include <cstdint>

namespace {

/// One SSE2 register's worth, at any address.
using Chunk [[gnu::vector_size(16), gnu::aligned(1), gnu::may_alias]] = unsigned char;

} // namespace

extern "C" {

/// Copies upwards, which `memmove` relies on.
void* memcpy(void* to, const void* from, std::size_t size) noexcept {
    auto* target = static_cast<char*>(to);
    const auto* source = static_cast<const char*>(from);
    std::size_t done = 0;
    for (; size - done >= sizeof(Chunk); done += sizeof(Chunk))
        *reinterpret_cast<Chunk*>(target + done) = *reinterpret_cast<const Chunk*>(source + done);
    for (; done < size; ++done)
        target[done] = source[done];
    return to;
}

void* memmove(void* to, const void* from, std::size_t size) noexcept {
    if (reinterpret_cast<std::uintptr_t>(to) - reinterpret_cast<std::uintptr_t>(from) >= size)
        return memcpy(to, from, size);
    while (size-- > 0)
        static_cast<char*>(to)[size] = static_cast<const char*>(from)[size];
    return to;
}

void* memset(void* to, int byte, std::size_t size) noexcept {
    void* next = to;
    asm volatile("rep stosb" : "+D"(next), "+c"(size) : "a"(byte) : "memory");
    return to;
}

int memcmp(const void* left, const void* right, std::size_t size) noexcept {
    for (std::size_t index = 0; index < size; ++index) {
        const int difference = static_cast<const unsigned char*>(left)[index] -
                               static_cast<const unsigned char*>(right)[index];
        if (difference != 0)
            return difference;
    }
    return 0;
}

std::size_t strlen(const char* text) noexcept {
    std::size_t length = 0;
    while (text[length] != '\0')
        ++length;
    return length;
}

} // extern "C"

POLYC_WEAK_ALIAS(memcpy, polyc_memcpy);
POLYC_WEAK_ALIAS(memmove, polyc_memmove);
POLYC_WEAK_ALIAS(memset, polyc_memset);
POLYC_WEAK_ALIAS(memcmp, polyc_memcmp);
POLYC_WEAK_ALIAS(strlen, polyc_text_length);
