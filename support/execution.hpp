// What the stack VM and the IR interpreter need to run a program, and how a caller follows the run.
// A program reaches only what its `Execution` gives it, so runs in different threads share nothing.
#pragma once

#include "support/position.hpp"

#include <algorithm>
#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace polyc {

/// The exit status of a program that met a run-time error or a limit.
inline constexpr int run_time_error_status = 2;

class InputStream {
public:
    virtual ~InputStream() = default;
    /// Gives the number of bytes read, 0 at the end of the input, or minus a value of `errno`.
    virtual std::ptrdiff_t read(char* buffer, std::size_t size) = 0;
};

class OutputStream {
public:
    virtual ~OutputStream() = default;
    /// Gives the number of bytes written, which may be too few, or minus a value of `errno`.
    virtual std::ptrdiff_t write(const char* bytes, std::size_t size) = 0;
};

/// Input that is all known before the run.
class StringInput final : public InputStream {
public:
    explicit StringInput(std::string text = {}) : text_(std::move(text)) {}

    std::ptrdiff_t read(char* buffer, std::size_t size) override {
        const std::size_t count = text_.copy(buffer, size, done_);
        done_ += count;
        return static_cast<std::ptrdiff_t>(count);
    }

private:
    std::string text_;
    std::size_t done_ = 0;
};

/// Collects output. A program that prints more than `max_bytes` gets a run-time error.
class StringOutput final : public OutputStream {
public:
    explicit StringOutput(std::size_t max_bytes = SIZE_MAX) : max_bytes_(max_bytes) {}

    std::ptrdiff_t write(const char* bytes, std::size_t size) override {
        const std::size_t count = std::min(size, max_bytes_ - text_.size());
        text_.append(bytes, count);
        return count == 0 && size > 0 ? -EFBIG : static_cast<std::ptrdiff_t>(count);
    }
    const std::string& text() const { return text_; }

private:
    std::string text_;
    std::size_t max_bytes_;
};

/// A file that a program has opened. Destroying it closes it.
class OpenFile : public InputStream, public OutputStream {};

/// Opens files for a program's `sys_open`.
class FileOpener {
public:
    struct Result {
        std::unique_ptr<OpenFile> file; ///< Null if the file could not be opened.
        int error = 0;                  ///< The value of `errno` that says why not.
    };

    virtual ~FileOpener() = default;
    /// The flags and the mode are those of Linux's `open`.
    virtual Result open(const std::string& path, int flags, int mode) = 0;
};

/// The surroundings and the limits of one run. What it points to must outlive the run.
struct Execution {
    std::vector<std::string> arguments = {};   ///< The program's name comes first.
    std::vector<std::string> environment = {}; ///< Each entry is `NAME=VALUE`.
    InputStream* input = nullptr;              ///< If null, the input is empty.
    OutputStream* output = nullptr;            ///< If null, the output is dropped.
    OutputStream* errors = nullptr; ///< Also gets run-time errors. If null, they are dropped.
    FileOpener* files = nullptr;    ///< If null, the program can open no file.
    std::uint64_t max_steps = 0;    ///< The most instructions that may run. 0 is no limit.
    /// The most bytes that may be taken to hold the program's data and its calls. 0 is no limit.
    std::uint64_t max_memory = 0;
};

struct Outcome {
    int status = 0;
    std::uint64_t steps = 0; ///< The number of instructions executed.
    bool reached_step_limit = false;
    bool reached_memory_limit = false;
};

/// A program that is running. It moves only inside `advance`, and can be looked at in between.
class Run {
public:
    struct Variable {
        std::string name; ///< On the VM, the number of a cell.
        std::string value;
    };
    /// A call that has not returned yet.
    struct Call {
        std::string function; ///< Empty on the VM, whose functions have no names.
        /// The innermost call is at its next instruction, and each other at the call that it made.
        Position position;
        std::vector<Variable> variables;
    };

    virtual ~Run() = default;

    /// Runs at most `steps` more instructions, and writes out all that they print. Says whether
    /// the program has more to do.
    virtual bool advance(std::uint64_t steps) = 0;
    /// Until the program has ended, only the count of steps means anything.
    virtual Outcome outcome() const = 0;
    /// The innermost call comes first. Gives at most `limit` calls, and as many variables of each.
    virtual std::vector<Call> calls(std::size_t limit) const = 0;
    /// Gives at most `limit` of the global variables.
    virtual std::vector<Variable> globals(std::size_t limit) const = 0;

    /// Runs the program to its end, or to a limit.
    Outcome finish() {
        advance(UINT64_MAX);
        return outcome();
    }
};

} // namespace polyc
