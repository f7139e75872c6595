// From the kernel's `_start` to the program's `_main`, on a stack of our own making.
#include "runtime/native/constructors.hpp"
#include "runtime/native/faults.hpp"
#include "runtime/native/memory.hpp"
#include "runtime/native/process.hpp"
#include "runtime/native/symbols.hpp"

#include <cstring>
#include <span>

namespace polyc::native {
namespace {

std::span<char*> arguments;
std::span<char*> environment;

std::span<char*> until_null(char** strings) {
    std::size_t count = 0;
    while (strings[count] != nullptr)
        ++count;
    return {strings, count};
}

std::size_t total_size(std::span<char*> strings) {
    std::size_t size = 0;
    for (const char* string : strings)
        size += std::strlen(string) + 1;
    return size;
}

/// Moves the strings to `room`, and gives the end of them there.
char* move_strings(std::span<char*> strings, char* room) {
    for (char*& string : strings) {
        const std::size_t size = std::strlen(string) + 1;
        string = static_cast<char*>(std::memcpy(room, string, size));
        room += size;
    }
    return room;
}

const char* string_or_null(std::span<char*> strings, int index) {
    return index >= 0 && index < std::ssize(strings) ? strings[index] : nullptr;
}

} // namespace

extern "C" {

/// Takes the kernel's stack: a count, then the arguments and the environment, each ended by a
/// null. Gives the top of the program's stack.
char* polyc_prepare(char** kernel_stack) {
    arguments = until_null(kernel_stack + 1);
    environment = until_null(kernel_stack + arguments.size() + 2);
    char* top = map_stack(total_size(arguments) + total_size(environment));
    if (top == nullptr)
        fail("no memory for the stack");
    move_strings(environment, move_strings(arguments, top));
    catch_faults();
    return top;
}

void polyc_run_constructors() {
    run_constructors(static_cast<int>(arguments.size()), arguments.data(), environment.data());
}

int polyc_argument_count() {
    return static_cast<int>(arguments.size());
}

const char* polyc_argument(int index) {
    return string_or_null(arguments, index);
}

const char* polyc_environment(int index) {
    return string_or_null(environment, index);
}

} // extern "C"

POLYC_WEAK_ALIAS(argc, polyc_argument_count);
POLYC_WEAK_ALIAS(argv, polyc_argument);
POLYC_WEAK_ALIAS(envp, polyc_environment);

#ifdef __i386__
// The linker takes a file from the library only for a name that is still undefined. Naming one
// routine of each file gets them all, so their `polyc_address_of_` pointers override the program's.
asm(".globl polyc_print_i32, polyc_text_length, polyc_malloc, polyc_exit");
#endif

// The first word of `polyc_program` is the address of `_main`. Nothing is kept in a register across
// that call: a student's compiler may not preserve any.
#ifdef __x86_64__
asm(R"(
    .pushsection .text
    .weak _start
_start:
    xor %ebp, %ebp
    mov %rsp, %rdi
    call polyc_prepare
    mov %rax, %rsp
    call polyc_run_constructors
    mov polyc_program, %eax
    call *%rax
    mov %eax, %edi
    call polyc_exit
    .popsection
)");
#else
asm(R"(
    .pushsection .text
    .weak _start
_start:
    xor %ebp, %ebp
    push %esp
    call polyc_prepare
    mov %eax, %esp
    call polyc_run_constructors
    call *polyc_program
    sub $12, %esp
    push %eax
    call polyc_exit
    .popsection
)");
#endif

} // namespace polyc::native
