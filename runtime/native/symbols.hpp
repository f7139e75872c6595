// A program may define any name of the library for itself, even `strlen` or `memcpy`, and the
// library must go on working. So it calls only names that start with `polyc_`, and offers the
// others as weak aliases. The build includes this file before every source of librts.
#pragma once

#include <cstddef>

#ifdef __i386__
// polyc's i386 code calls through this pointer, and so reaches the routine even in a program that
// has taken its name. See `Trampoline` in backends/x86/symbols.hpp.
#define POLYC_POINTER(name, target)                                                                \
    ".pushsection .rodata\n.balign 4\n.globl polyc_address_of_" name "\n"                          \
    "polyc_address_of_" name ": .long " target "\n.popsection\n"
#else
#define POLYC_POINTER(name, target) ""
#endif

#define POLYC_WEAK_ALIAS(name, target)                                                             \
    asm(POLYC_POINTER(#name, #target) ".weak " #name "\n.set " #name ", " #target)

// The compiler makes up calls of these. gcc takes their symbols from the declarations; clang does
// not, so the assembler is told too.
extern "C" {
void* memcpy(void* to, const void* from, std::size_t size) noexcept asm("polyc_memcpy");
void* memmove(void* to, const void* from, std::size_t size) noexcept asm("polyc_memmove");
void* memset(void* to, int byte, std::size_t size) noexcept asm("polyc_memset");
int memcmp(const void* left, const void* right, std::size_t size) noexcept asm("polyc_memcmp");
std::size_t strlen(const char* text) noexcept asm("polyc_text_length");
}

asm(".set memcpy, polyc_memcpy\n"
    ".set memmove, polyc_memmove\n"
    ".set memset, polyc_memset\n"
    ".set memcmp, polyc_memcmp\n"
    ".set bcmp, polyc_memcmp\n"
    ".set strlen, polyc_text_length");
