#include "runtime/native/memory.hpp"

#include "runtime/native/kernel.hpp"

#include <sys/mman.h>

extern "C" char _end[]; // The linker puts this after the last global.

namespace polyc::native {
namespace {

constexpr std::uintptr_t low_memory_end = 0x7FFF'0000;

std::uintptr_t guard_start = 0;
std::uintptr_t heap_end = 0;

/// Maps at `wanted` if that is free, and otherwise wherever a program can point to. 0 is failure.
std::uintptr_t map(std::uintptr_t wanted, std::size_t size, int protection) {
    constexpr int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;
#ifdef __x86_64__
    const long start = system_call(SYS_mmap, wanted, size, protection, flags, -1);
    if (!is_error(start) && start + size > low_memory_end) {
        system_call(SYS_munmap, start, size);
        return 0;
    }
#else
    const long start = system_call(SYS_mmap2, wanted, size, protection, flags, -1);
#endif
    return is_error(start) ? 0 : start;
}

} // namespace

char* map_stack(std::size_t extra) {
    // A program that uses its whole stack can still call the library.
    constexpr std::size_t library_room = 1 << 16;
    const std::size_t usable = round_up(library_room + stack_size + extra, library_room);
    guard_start = map(low_memory_end - usable - guard_size, guard_size + usable, PROT_NONE);
    const std::uintptr_t bottom = guard_start + guard_size;
    if (guard_start == 0 || system_call(SYS_mprotect, bottom, usable, PROT_READ | PROT_WRITE) != 0)
        return nullptr;
    return reinterpret_cast<char*>(bottom + library_room + stack_size);
}

bool is_in_guard(const void* address) {
    return reinterpret_cast<std::uintptr_t>(address) - guard_start < guard_size;
}

char* map_heap(std::size_t size) {
    // The gap stops a run past the last global before it reaches the heap.
    if (heap_end == 0)
        heap_end = round_up(reinterpret_cast<std::uintptr_t>(_end), mebibyte) + mebibyte;
    const std::uintptr_t start = map(heap_end, size, PROT_READ | PROT_WRITE);
    if (start != 0)
        heap_end = start + size;
    return reinterpret_cast<char*>(start);
}

} // namespace polyc::native
