#include "runtime/native/faults.hpp"

#include "runtime/native/kernel.hpp"
#include "runtime/native/memory.hpp"
#include "runtime/native/process.hpp"
#include "runtime/text/characters.hpp"
#include "runtime/text/errors.hpp"

#include <charconv>
#include <csignal>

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

/// The back end marks a negative size with `ud2`. Any other bad instruction is a wild jump.
bool is_ud2(const void* address) {
    // Both bytes can be read: the processor fetched the first and, after 0x0F, the second too.
    const auto* code = static_cast<const volatile char*>(address);
    return code[0] == 0x0F && code[1] == 0x0B;
}

[[noreturn]] void report_stack_overflow() {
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
    fail(message.view());
}

void report_fault(int signal, siginfo_t* fault, void* /*context*/) {
    if (signal == SIGFPE)
        fail(text::division_error);
    if (signal == SIGILL && is_ud2(fault->si_addr))
        fail(text::negative_allocation_error);
    if (is_in_guard(fault->si_addr))
        report_stack_overflow();
    fail(text::wild_access_error);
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
