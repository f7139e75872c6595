#include "system/large_stack.hpp"

#include "support/failure.hpp"

#include <pthread.h>

#include <csignal>
#include <cstring>
#include <exception>

namespace polyc {
namespace {

constexpr std::size_t large_stack_bytes = 256 << 20;

struct Call {
    const std::function<void()>& work;
    sigset_t blocked_signals = {};
    std::exception_ptr thrown = {};
};

void* make_call(void* argument) {
    Call& call = *static_cast<Call*>(argument);
    pthread_sigmask(SIG_SETMASK, &call.blocked_signals, nullptr);
    try {
        call.work();
    } catch (...) {
        call.thrown = std::current_exception();
    }
    return nullptr;
}

} // namespace

void call_on_large_stack(const std::function<void()>& work) {
    // The waiting thread takes no signals, so that the working one decides when they act.
    Call call{work};
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &call.blocked_signals);

    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, large_stack_bytes);
    pthread_t thread = {};
    const int error = pthread_create(&thread, &attributes, make_call, &call);
    pthread_attr_destroy(&attributes);
    if (error == 0)
        pthread_join(thread, nullptr);
    pthread_sigmask(SIG_SETMASK, &call.blocked_signals, nullptr);

    if (error != 0)
        throw Failure("cannot get 256 MiB of address space for a stack: {}", std::strerror(error));
    if (call.thrown)
        std::rethrow_exception(call.thrown);
}

} // namespace polyc
