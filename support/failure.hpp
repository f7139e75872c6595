// What stops polyc for a reason outside the user's program: a wrong call, an unreadable file or a
// missing tool. The command line prints the message and exits with `failure_status`.
#pragma once

#include <fmt/core.h>

#include <stdexcept>

namespace polyc {

class Failure : public std::runtime_error {
public:
    template <class... Args>
    explicit Failure(fmt::format_string<Args...> format, Args&&... args)
        : std::runtime_error(fmt::vformat(format, fmt::make_format_args(args...))) {}
};

} // namespace polyc
