#include "runtime/native/memory.hpp"

#include "runtime/native/kernel.hpp"
#include "runtime/native/program.hpp"

#include <sys/mman.h>

namespace polyc::native {
namespace {

constexpr std::uintptr_t low_memory_end = 0x7FFF'0000;
constexpr std::size_t least_stack_size = 1 << 16;

std::uintptr_t stack_bottom = 0; ///< The guard is the `guard_size` bytes below this address.
std::uintptr_t stack_top = 0;
std::size_t mapped_stack_size = 0;
/// So much of the guard is mapped without any access, to keep other mappings away.
std::size_t held_guard_size = 0;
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

/// Stops holding the guard's addresses, which count against a limit on memory. The guard still
/// works, since `map_heap` keeps out of it.
void release_guard() {
    if (held_guard_size > 0)
        system_call(SYS_munmap, stack_bottom - held_guard_size, held_guard_size);
    held_guard_size = 0;
}

/// Maps a stack of `size` bytes, and holds `below` bytes of the guard under it.
bool try_stack(std::size_t size, std::size_t below) {
    const std::uintptr_t start = map(low_memory_end - size - below, below + size, PROT_NONE);
    if (start == 0)
        return false;
    if (system_call(SYS_mprotect, start + below, size, PROT_READ | PROT_WRITE) != 0) {
        system_call(SYS_munmap, start, below + size);
        return false;
    }
    stack_bottom = start + below;
    held_guard_size = below;
    return true;
}

bool overlaps_guard(std::uintptr_t start, std::size_t size) {
    return start < stack_bottom && std::uint64_t{start} + size + guard_size > stack_bottom;
}

std::uintptr_t map_outside_guard(std::uintptr_t wanted, std::size_t size) {
    const std::uintptr_t start =
        map(overlaps_guard(wanted, size) ? 0 : wanted, size, PROT_READ | PROT_WRITE);
    if (start == 0 || !overlaps_guard(start, size))
        return start;
    system_call(SYS_munmap, start, size);
    return 0;
}

} // namespace

char* map_stack(std::size_t extra) {
    // A program that uses its whole stack can still call the library.
    constexpr std::size_t library_room = 1 << 16;
    for (std::size_t size = full_stack_size; size >= least_stack_size; size /= 2) {
        // A smaller stack must fit twice, so that as much is left for the heap.
        const std::size_t whole = round_up(library_room + size + extra, library_room);
        if (try_stack(whole, size == full_stack_size ? guard_size : size)) {
            mapped_stack_size = size;
            stack_top = stack_bottom + library_room + size;
            return reinterpret_cast<char*>(stack_top);
        }
    }
    return nullptr;
}

std::size_t stack_size() {
    return mapped_stack_size;
}

bool is_in_stack(std::uintptr_t address) {
    return stack_bottom <= address && address < stack_top;
}

bool is_in_guard(const void* address) {
    return overlaps_guard(reinterpret_cast<std::uintptr_t>(address), 1);
}

char* map_heap(std::size_t size) {
    // The gap stops a run past the last global before it reaches the heap.
    if (heap_end == 0)
        heap_end = round_up(polyc_program.end, mebibyte) + mebibyte;
    std::uintptr_t start = map_outside_guard(heap_end, size);
    if (start == 0 && held_guard_size > 0) {
        release_guard();
        start = map_outside_guard(heap_end, size);
    }
    if (start != 0)
        heap_end = start + size;
    return reinterpret_cast<char*>(start);
}

} // namespace polyc::native
