#include "system/large_stack.hpp"

#include "support/exit_status.hpp"
#include "support/failure.hpp"
#include "support/own_stack.hpp"
#include "system/heap.hpp"
#include "system/terminal.hpp"

#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdint>
#include <vector>

namespace polyc {
namespace {

constexpr std::size_t least_stack_bytes = 1 << 20;

/// While this lives, a fault just below the current thread's stack ends the process with a message.
class OverflowReporter {
public:
    explicit OverflowReporter(std::size_t stack_bytes)
        : top_(reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0))),
          bottom_(top_ - stack_bytes - stack_guard_bytes),
          message_(fmt::format(
              "polyc: error: the program nests too deeply for the compiler's stack of {} MiB{}\n",
              stack_bytes >> 20,
              stack_bytes < full_stack_bytes ? "; raise the limit on memory (ulimit -v)" : "")) {
        active = this;
        // The handler needs a stack of its own, since it runs when the usual one is full.
        const stack_t spare = {handler_stack_.data(), 0, handler_stack_.size()};
        sigaltstack(&spare, &old_stack_);
        struct sigaction action = {};
        action.sa_sigaction = handle;
        action.sa_flags = SA_SIGINFO | SA_ONSTACK;
        sigaction(SIGSEGV, &action, &old_action_);
    }
    ~OverflowReporter() {
        sigaction(SIGSEGV, &old_action_, nullptr);
        sigaltstack(&old_stack_, nullptr);
    }
    OverflowReporter(const OverflowReporter&) = delete;
    OverflowReporter& operator=(const OverflowReporter&) = delete;

private:
    static void handle(int signal, siginfo_t* fault, void* /*context*/) {
        const auto address = reinterpret_cast<std::uintptr_t>(fault->si_addr);
        if (address >= active->bottom_ && address < active->top_) {
            print_error(active->message_);
            _exit(failure_status);
        }
        // Any other fault is a bug. It happens again on return, and takes its usual course.
        sigaction(signal, &active->old_action_, nullptr);
        if (fault->si_code <= 0) // Another process sent the signal, so nothing would repeat it.
            raise(signal);
    }

    /// A signal handler takes no argument of ours, so it finds the reporter here.
    static inline const OverflowReporter* active = nullptr;

    std::uintptr_t top_;
    std::uintptr_t bottom_;
    std::string message_;
    std::vector<char> handler_stack_ = std::vector<char>(64 << 10);
    stack_t old_stack_ = {};
    struct sigaction old_action_ = {};
};

/// While this lives, the current thread blocks exactly these signals.
class SignalMask {
public:
    explicit SignalMask(const sigset_t& blocked) { pthread_sigmask(SIG_SETMASK, &blocked, &old_); }
    ~SignalMask() { pthread_sigmask(SIG_SETMASK, &old_, nullptr); }
    SignalMask(const SignalMask&) = delete;
    SignalMask& operator=(const SignalMask&) = delete;

    const sigset_t& old() const { return old_; }

private:
    sigset_t old_ = {};
};

} // namespace

void call_on_large_stack(const std::function<void()>& work) {
    // The waiting thread takes no signals, so that the working one decides when they act.
    sigset_t all;
    sigfillset(&all);
    const SignalMask waiting(all);

    // Under a limit, three quarters of the memory are left for the heap.
    std::size_t bytes = std::clamp(memory_limit() / 4, least_stack_bytes, full_stack_bytes);
    const auto guarded_work = [&] {
        const SignalMask working(waiting.old());
        const OverflowReporter reporter(bytes);
        work();
    };
    for (; bytes >= least_stack_bytes; bytes /= 2) {
        if (call_on_own_stack(bytes, guarded_work))
            return;
    }
    throw Failure("cannot start a thread; raise the limits on memory and processes (ulimit)");
}

} // namespace polyc
