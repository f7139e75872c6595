// The two functions that the page's worker calls. A request and its answer are JSON.
#include "frontends/languages.hpp"
#include "tools/playground/session.hpp"

namespace {

std::string message; ///< The request, and then its answer.

} // namespace

/// Gives room for a request of `size` bytes.
extern "C" char* polyc_request(std::size_t size) {
    message.assign(size, '\0');
    return message.data();
}

/// Answers the request that was put there. A NUL ends the answer.
extern "C" const char* polyc_answer() {
    static polyc::playground::Session session(polyc::builtin_languages());
    message = session.answer(message);
    return message.c_str();
}
