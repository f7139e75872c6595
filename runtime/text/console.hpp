// A program's standard input and output, buffered. It needs no C library and allocates nothing, so
// librts, the VM and the interpreter all run this same code.
#pragma once

#include "runtime/text/numbers.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace polyc::text {

/// What a console reads from and writes to: system calls in librts, and streams inside polyc.
class Host {
public:
    // Each gives the number of bytes moved, or a negative number if it failed.
    virtual std::ptrdiff_t read(char* buffer, std::size_t size) = 0;
    virtual std::ptrdiff_t write(const char* bytes, std::size_t size) = 0;
    /// Ends the program with a run-time error. It exits or throws, and never returns.
    virtual void fail(std::string_view message) = 0;

protected:
    ~Host() = default;
};

class Console {
public:
    explicit Console(Host& host) : host_(host) {}

    void print_text(std::string_view text);
    void print_byte(int byte);
    void print_integer(std::int64_t value) { print_text(format_integer(value).view()); }
    void print_scientific(double value) { print_text(format_scientific(value).view()); }
    void print_fixed(double value) { print_text(format_fixed(value).view()); }
    /// Fails if the output cannot be written. Every read that might wait does this first.
    void flush();
    /// Flushes without failing, for use after another error. What cannot be written is dropped.
    bool try_flush();

    // These skip white space and take one word, but not the white space after it. A wrong word
    // fails, and so does the end of input unless `at_end` says what it gives.
    std::int32_t read_i32(std::optional<std::int32_t> at_end = {});
    std::int64_t read_i64();
    double read_f64(std::optional<double> at_end = {});
    bool read_bool();
    /// Stores as much of the word as `copy_text` would, and gives that length.
    std::size_t read_word(char* buffer, std::size_t capacity);
    /// Stores the first `count` characters of the word, but no more than `max_bytes` bytes, and a
    /// NUL. Gives the length in bytes.
    std::size_t read_characters(char* buffer, std::size_t count, std::size_t max_bytes = SIZE_MAX);

    /// 0 to 255, or -1 at the end of input.
    int read_byte();
    /// Stores the rest of the line without its LF or CR LF, then a NUL, in `size` bytes; what does
    /// not fit stays to be read. Gives the length, or nothing at the end of input or without room.
    std::optional<std::size_t> read_line(char* buffer, std::ptrdiff_t size);
    /// Takes up to `size` bytes that were read ahead, so that `sys_read` does not miss them.
    std::size_t take_buffered(char* buffer, std::size_t size);

private:
    int peek(std::size_t ahead = 0);
    bool refill();
    bool skip_space();
    std::string_view take_word();
    bool take_line_end();
    std::int64_t read_integer(std::int64_t least, std::string_view range);
    [[noreturn]] void refuse(std::string_view expected, std::string_view found);
    [[noreturn]] void fail(std::string_view message);

    static constexpr std::size_t buffer_size = 1 << 16;

    Host& host_;
    std::size_t output_end_ = 0;
    std::size_t input_begin_ = 0;
    std::size_t input_end_ = 0;
    bool input_ended_ = false;
    std::array<char, buffer_size> output_;
    std::array<char, buffer_size> input_;
};

} // namespace polyc::text
