// Linux system calls, without a C library.
#pragma once

#include <array>
#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <sys/syscall.h>

namespace polyc::native {

/// Gives the kernel's answer: a result, or minus an error number.
template <class... Arguments>
long system_call(long number, Arguments... arguments) {
    const std::array<long, 5> word = {(long)arguments...};
    for (;;) {
        long result = 0;
        // The sixth argument is always 0: only mmap has one, the offset in a file.
#ifdef __x86_64__
        asm volatile("mov %5, %%r10; mov %6, %%r8; xor %%r9d, %%r9d; syscall"
                     : "=a"(result)
                     : "a"(number), "D"(word[0]), "S"(word[1]), "d"(word[2]), "r"(word[3]),
                       "r"(word[4])
                     : "rcx", "r8", "r9", "r10", "r11", "memory", "cc");
#else
        asm volatile("push %%ebp; xor %%ebp, %%ebp; int $0x80; pop %%ebp"
                     : "=a"(result)
                     : "a"(number), "b"(word[0]), "c"(word[1]), "d"(word[2]), "S"(word[3]),
                       "D"(word[4])
                     : "memory", "cc");
#endif
        if (result != -EINTR)
            return result;
    }
}

constexpr bool is_error(long result) {
    return result < 0 && result > -4096;
}

} // namespace polyc::native
