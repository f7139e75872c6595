#include "runtime/native/faults.hpp"

#include "ir/checks.hpp"
#include "runtime/native/kernel.hpp"
#include "runtime/native/memory.hpp"
#include "runtime/native/places.hpp"
#include "runtime/native/process.hpp"
#include "runtime/text/characters.hpp"
#include "runtime/text/errors.hpp"

#include <charconv>
#include <csignal>
#include <sys/ucontext.h>

namespace polyc::native {
namespace {

/// The kernel's `struct sigaction`, which is not the C library's.
struct SignalAction {
    void (*handler)(int, siginfo_t*, void*);
    unsigned long flags;
    void (*restorer)();
    std::uint64_t mask;
};

/// x86-64 delivers no signal without this flag, though our handler never returns to a restorer.
constexpr unsigned long has_restorer = 0x0400'0000;

/// The handler cannot run on the program's stack, which may be what ran out.
std::array<char, 1 << 16> handler_stack;

/// The back end's own checks end in `ud2`. Any other bad instruction is a wild jump.
bool is_ud2(const void* address) {
    // Both bytes can be read: the processor fetched the first and, after 0x0F, the second too.
    const auto* code = static_cast<const volatile char*>(address);
    return code[0] == 0x0F && code[1] == 0x0B;
}

/// Every AVX instruction starts with one of two bytes, after the prefix for a short address.
bool is_avx(const void* address) {
    const auto* code = static_cast<const volatile unsigned char*>(address);
    const unsigned char first = code[code[0] == 0x67 ? 1 : 0];
    return first == 0xC4 || first == 0xC5;
}

/// The registers of the code that a signal interrupted.
struct Registers {
    Frame frame;
    std::uintptr_t ax;
    std::uintptr_t cx;
    std::uintptr_t dx;
};

Registers registers_in(const void* context) {
    const greg_t* saved = static_cast<const ucontext_t*>(context)->uc_mcontext.gregs;
    const auto get = [&](int number) { return static_cast<std::uintptr_t>(saved[number]); };
#ifdef __x86_64__
    return {{get(REG_RIP), get(REG_RSP), get(REG_RBP)}, get(REG_RAX), get(REG_RCX), get(REG_RDX)};
#else
    return {{get(REG_EIP), get(REG_ESP), get(REG_EBP)}, get(REG_EAX), get(REG_ECX), get(REG_EDX)};
#endif
}

[[noreturn]] void report_bad_index(const places::Check& check, std::string_view variable,
                                   const Registers& registers) {
    std::int64_t index = static_cast<std::int32_t>(registers.ax);
    if (check.index_bytes == 8) {
        const std::uint64_t upper = sizeof(void*) == 4 ? std::uint64_t{registers.cx} << 32 : 0;
        index = static_cast<std::int64_t>(upper | registers.ax);
    }
    const auto size = static_cast<std::int32_t>(registers.dx);
    if (ir::is_unknown_size(size))
        fail(text::wild_access_error, registers.frame);

    const auto kind = static_cast<ir::CheckKind>(check.kind);
    const bool is_pointer = kind == ir::CheckKind::Pointer;
    text::ShortText<400> message;
    message.append("index ");
    message.append(text::format_integer(index).view());
    message.append(" is outside ");
    if (variable.empty()) {
        message.append("the array");
    } else {
        message.append(is_pointer ? "the memory that '" : "'");
        message.append(text::cut(variable, 200));
        message.append(is_pointer ? "' points to" : "'");
    }
    message.append(", which has ");
    message.append(text::format_integer(size).view());
    message.append(size == 1 ? " element" : " elements");
    if (kind == ir::CheckKind::Dimension)
        message.append(" in that dimension");
    else if (is_pointer && size == 0)
        message.append(" (is the pointer null?)");
    fail(message.view(), registers.frame);
}

[[noreturn]] void report_trap(const Registers& registers) {
    if (const places::Function* function = places::function_at(registers.frame.pc)) {
        for (const places::Check& check : function->checks()) {
            if (check.address == registers.frame.pc)
                report_bad_index(check, function->name(check.variable), registers);
        }
    }
    fail(text::negative_allocation_error, registers.frame);
}

[[noreturn]] void report_stack_overflow(Frame frame) {
    text::ShortText<100> message;
    message.append(text::stack_overflow_error);
    if (stack_size() < full_stack_size) {
        const bool is_tiny = stack_size() < mebibyte;
        std::array<char, 4> digits;
        const std::size_t amount = stack_size() / (is_tiny ? 1024 : mebibyte);
        message.append(" (memory is limited, so the stack has only ");
        message.append({digits.data(), std::to_chars(digits.begin(), digits.end(), amount).ptr});
        message.append(is_tiny ? " KiB)" : " MiB)");
    }
    fail(message.view(), frame);
}

/// qemu-x86_64 calls a handler with the stack misaligned.
[[gnu::force_align_arg_pointer]] void report_fault(int signal, siginfo_t* fault, void* context) {
    const Registers registers = registers_in(context);
    if (signal == SIGFPE)
        fail(text::division_error, registers.frame);
    if (signal == SIGILL && is_ud2(fault->si_addr))
        report_trap(registers);
    if (signal == SIGILL && is_avx(fault->si_addr))
        fail("this program needs AVX2, which this processor lacks; build it with --cpu sse2");
    if (is_in_guard(fault->si_addr))
        report_stack_overflow(registers.frame);
    fail(text::wild_access_error, registers.frame);
}

} // namespace

void catch_faults() {
    const stack_t stack = {handler_stack.data(), 0, handler_stack.size()};
    system_call(SYS_sigaltstack, &stack, nullptr);
    const SignalAction action = {report_fault, SA_SIGINFO | SA_ONSTACK | has_restorer, nullptr, 0};
    for (const int signal : {SIGFPE, SIGILL, SIGSEGV, SIGBUS, SIGTRAP})
        system_call(SYS_rt_sigaction, signal, &action, nullptr, sizeof action.mask);
}

} // namespace polyc::native
