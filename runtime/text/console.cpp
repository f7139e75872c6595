#include "runtime/text/console.hpp"

#include "runtime/text/errors.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

namespace polyc::text {

void Console::print_text(std::string_view text) {
    while (!text.empty()) {
        if (output_end_ == buffer_size)
            flush();
        const std::size_t size = std::min(text.size(), buffer_size - output_end_);
        std::memcpy(&output_[output_end_], text.data(), size);
        output_end_ += size;
        text.remove_prefix(size);
    }
}

void Console::print_byte(int byte) {
    if (output_end_ == buffer_size)
        flush();
    output_[output_end_++] = static_cast<char>(byte);
}

void Console::flush() {
    if (!try_flush())
        fail(output_error);
}

bool Console::try_flush() {
    for (std::size_t done = 0; done < output_end_;) {
        const std::ptrdiff_t written = host_.write(&output_[done], output_end_ - done);
        if (written <= 0) {
            output_end_ = 0;
            return false;
        }
        done += written;
    }
    output_end_ = 0;
    return true;
}

std::int32_t Console::read_i32(std::optional<std::int32_t> at_end) {
    if (at_end && !skip_space())
        return *at_end;
    return static_cast<std::int32_t>(read_integer(INT32_MIN, "an integer that fits in 32 bits"));
}

std::int64_t Console::read_i64() {
    return read_integer(INT64_MIN, "an integer that fits in 64 bits");
}

std::int64_t Console::read_integer(std::int64_t least, std::string_view range) {
    const std::string_view word = take_word();
    const auto [value, length, wrapped] = scan_integer(word);
    if (length == 0 || length != word.size())
        refuse("an integer", word);
    if (wrapped || value < least || value > ~least)
        refuse(range, word);
    return value;
}

double Console::read_f64(std::optional<double> at_end) {
    if (at_end && !skip_space())
        return *at_end;
    const std::string_view word = take_word();
    const Scanned<double> real = scan_real(word);
    if (real.length == 0 || real.length != word.size())
        refuse("a number", word);
    return real.value;
}

bool Console::read_bool() {
    const std::string_view word = take_word();
    const bool value = word == "1" || word == "true";
    if (!value && word != "0" && word != "false")
        refuse("1, 0, true or false", word);
    return value;
}

std::size_t Console::read_word(char* buffer, std::size_t capacity) {
    if (!skip_space())
        refuse("a word", {});
    // The place of the NUL first takes one byte too many, which shows where to cut.
    std::size_t size = 0;
    for (; peek() >= 0 && !is_space(peek()); ++input_begin_) {
        if (size <= capacity)
            buffer[size++] = input_[input_begin_];
    }
    size = cut({buffer, size}, capacity).size();
    buffer[size] = '\0';
    return size;
}

std::size_t Console::read_characters(char* buffer, std::size_t count, std::size_t max_bytes) {
    if (!skip_space())
        refuse("a word", {});
    CharacterCounter counter;
    std::size_t size = 0;
    for (; peek() >= 0 && !is_space(peek()); ++input_begin_) {
        if (counter.take(input_[input_begin_]) <= count && size < max_bytes)
            buffer[size++] = input_[input_begin_];
    }
    buffer[size] = '\0';
    return size;
}

int Console::read_byte() {
    const int byte = peek();
    if (byte >= 0)
        ++input_begin_;
    return byte;
}

std::optional<std::size_t> Console::read_line(char* buffer, std::ptrdiff_t size) {
    if (size <= 0 || peek() < 0)
        return std::nullopt;
    std::ptrdiff_t length = 0;
    while (!take_line_end() && length < size - 1)
        buffer[length++] = input_[input_begin_++];
    buffer[length] = '\0';
    return length;
}

std::size_t Console::take_buffered(char* buffer, std::size_t size) {
    size = std::min(size, input_end_ - input_begin_);
    for (std::size_t index = 0; index < size; ++index)
        buffer[index] = input_[input_begin_++];
    return size;
}

/// A byte that is still to be read, or -1 if the input ends before it.
int Console::peek(std::size_t ahead) {
    while (input_begin_ + ahead >= input_end_) {
        if (!refill())
            return -1;
    }
    return static_cast<unsigned char>(input_[input_begin_ + ahead]);
}

/// Keeps the unread bytes, so that a word is always in one piece.
bool Console::refill() {
    if (input_ended_)
        return false;
    flush();
    input_end_ -= input_begin_;
    std::memmove(input_.data(), input_.data() + std::exchange(input_begin_, 0), input_end_);
    const std::ptrdiff_t size = host_.read(&input_[input_end_], buffer_size - input_end_);
    if (size < 0)
        fail(input_error);
    input_end_ += size;
    input_ended_ = size == 0;
    return !input_ended_;
}

/// Says whether anything follows.
bool Console::skip_space() {
    while (is_space(peek()))
        ++input_begin_;
    return peek() >= 0;
}

/// Empty at the end of input, and valid until the next read.
std::string_view Console::take_word() {
    skip_space();
    std::size_t size = 0;
    while (peek(size) >= 0 && !is_space(peek(size))) {
        if (++size == buffer_size)
            refuse("a shorter word", {input_.data(), size});
    }
    input_begin_ += size;
    return {input_.data() + input_begin_ - size, size};
}

/// The end of input ends a line too.
bool Console::take_line_end() {
    if (peek() == '\r' && peek(1) == '\n')
        ++input_begin_;
    if (peek() != '\n')
        return peek() < 0;
    ++input_begin_;
    return true;
}

void Console::refuse(std::string_view expected, std::string_view found) {
    constexpr std::string_view hexadecimal = "0123456789ABCDEF";
    ShortText<256> message;
    message.append("expected ");
    message.append(expected);
    if (found.empty()) {
        message.append(", but the input has ended");
        fail(message.view());
    }
    message.append(" in the input, but found '");
    const std::string_view shown = cut(found, 40);
    for (const unsigned char byte : shown) {
        if (byte < ' ' || byte == 0x7F) { // It could be a command to the terminal.
            message.append("\\x");
            message.append(hexadecimal[byte / 16]);
            message.append(hexadecimal[byte % 16]);
        } else {
            message.append(static_cast<char>(byte));
        }
    }
    message.append(shown.size() < found.size() ? "...'" : "'");
    fail(message.view());
}

void Console::fail(std::string_view message) {
    host_.fail(message);
    __builtin_trap();
}

} // namespace polyc::text
