// The console and the `sys_` routines of a program that runs inside polyc, on the VM or the
// interpreter. This is the one part of the folder that uses the C library.
#pragma once

#include "runtime/text/console.hpp"

#include <stdexcept>
#include <string_view>
#include <vector>

namespace polyc::text {

/// Thrown by the console for bad input, or for output that cannot be written.
struct RunTimeError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// The program's file descriptors are its own: it cannot reach or close those of polyc.
class HostedSystem final : private Host {
public:
    HostedSystem(int input, int output, int errors, bool may_open_files);
    HostedSystem(const HostedSystem&) = delete;
    HostedSystem& operator=(const HostedSystem&) = delete;
    /// Closes what the program opened. It does not flush the console.
    ~HostedSystem();

    Console& console() { return console_; }
    /// Flushes the console as far as it can, then writes `text` to standard error.
    void report(std::string_view text);

    // Each gives what the system call would: a result, or minus the value for `errno`.
    int sys_read(int descriptor, char* buffer, int size);
    int sys_write(int descriptor, const char* bytes, int size);
    int sys_open(const char* path, int flags, int mode);
    int sys_close(int descriptor);

private:
    struct File {
        int descriptor = -1; ///< polyc's own, or -1 once closed.
        bool owned = false;
    };

    std::ptrdiff_t read(char* buffer, std::size_t size) override;
    std::ptrdiff_t write(const char* bytes, std::size_t size) override;
    void fail(std::string_view message) override;
    int real_descriptor(int descriptor) const;

    std::vector<File> files_;
    int errors_;
    bool may_open_files_;
    Console console_{*this};
};

} // namespace polyc::text
