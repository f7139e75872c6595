#include "system/interruption.hpp"

#include <algorithm>
#include <array>

namespace polyc {
namespace {

constexpr std::array interrupts = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};

bool is_ignored(int signal) {
    struct sigaction action = {};
    sigaction(signal, nullptr, &action);
    return action.sa_handler == SIG_IGN;
}

} // namespace

InterruptsHeld::InterruptsHeld() {
    sigset_t held;
    sigemptyset(&held);
    for (const int signal : interrupts) {
        // A blocked signal waits even if it is ignored, which would defeat nohup.
        if (!is_ignored(signal))
            sigaddset(&held, signal);
    }
    pthread_sigmask(SIG_BLOCK, &held, &before_);
}

InterruptsHeld::~InterruptsHeld() {
    pthread_sigmask(SIG_SETMASK, &before_, nullptr);
}

bool is_interrupted() {
    sigset_t waiting;
    sigpending(&waiting);
    return std::any_of(interrupts.begin(), interrupts.end(),
                       [&](int signal) { return sigismember(&waiting, signal) == 1; });
}

} // namespace polyc
