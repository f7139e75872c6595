// The console and the `sys_` routines of a program that runs inside polyc, on the VM or the
// interpreter. This header and `limits.hpp` are the parts of the folder that librts does not use.
#pragma once

#include "runtime/text/console.hpp"
#include "support/execution.hpp"

#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace polyc::text {

/// Thrown by the console for bad input, or for output that cannot be written.
struct RunTimeError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// A program's file descriptors are only indices into a table here. 0, 1 and 2 start as the three
/// streams of its `Execution`.
class HostedSystem final : private Host {
public:
    explicit HostedSystem(const Execution& execution);
    HostedSystem(const HostedSystem&) = delete;
    HostedSystem& operator=(const HostedSystem&) = delete;

    Console& console() { return console_; }
    /// Flushes the console as far as it can, then writes `text` to the error stream.
    void report(std::string_view text);

    // Each gives what the system call would: a result, or minus the value for `errno`.
    int sys_read(int descriptor, char* buffer, int size);
    int sys_write(int descriptor, const char* bytes, int size);
    int sys_open(const std::string& path, int flags, int mode);
    int sys_close(int descriptor);

private:
    /// Stands in for a stream that the caller left out: it has no input, and drops its output.
    struct NoStream final : OpenFile {
        std::ptrdiff_t read(char* /*buffer*/, std::size_t /*size*/) override { return 0; }
        std::ptrdiff_t write(const char* /*bytes*/, std::size_t size) override {
            return static_cast<std::ptrdiff_t>(size);
        }
    };
    /// What a descriptor stands for. Both streams are null once it is closed.
    struct Channel {
        InputStream* input = nullptr;
        OutputStream* output = nullptr;
        std::unique_ptr<OpenFile> file = nullptr; ///< Set if the program opened it.

        bool is_open() const { return input != nullptr || output != nullptr; }
    };

    std::ptrdiff_t read(char* buffer, std::size_t size) override;
    std::ptrdiff_t write(const char* bytes, std::size_t size) override;
    void fail(std::string_view message) override;
    std::ptrdiff_t read_from(int descriptor, char* buffer, std::size_t size);
    std::ptrdiff_t write_to(int descriptor, const char* bytes, std::size_t size);
    bool is_open(int descriptor) const;

    NoStream no_stream_;
    OutputStream& errors_;
    FileOpener* opener_;
    std::vector<Channel> channels_;
    Console console_{*this};
};

} // namespace polyc::text
