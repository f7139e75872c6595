#include "support/own_stack.hpp"

#include <pthread.h>

#include <exception>

namespace polyc {
namespace {

struct Call {
    const std::function<void()>& work;
    std::exception_ptr thrown = {};
};

void* make_call(void* argument) {
    Call& call = *static_cast<Call*>(argument);
    try {
        call.work();
    } catch (...) {
        call.thrown = std::current_exception();
    }
    return nullptr;
}

} // namespace

bool call_on_own_stack(std::size_t bytes, const std::function<void()>& work) {
    // std::thread has no way to ask for a size.
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setguardsize(&attributes, stack_guard_bytes);
    Call call{work};
    pthread_t thread = {};
    const bool has_started = pthread_attr_setstacksize(&attributes, bytes) == 0 &&
                             pthread_create(&thread, &attributes, make_call, &call) == 0;
    pthread_attr_destroy(&attributes);
    if (has_started)
        pthread_join(thread, nullptr);
    if (call.thrown)
        std::rethrow_exception(call.thrown);
    return has_started;
}

} // namespace polyc
