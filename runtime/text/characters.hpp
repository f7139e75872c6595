// Text as programs see it: bytes that end in a NUL, and are usually UTF-8.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace polyc::text {

constexpr bool is_digit(int byte) {
    return byte >= '0' && byte <= '9';
}

constexpr bool is_space(int byte) {
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

constexpr std::string_view without_leading_space(std::string_view text) {
    while (!text.empty() && is_space(text.front()))
        text.remove_prefix(1);
    return text;
}

/// The longest start of `text` that has at most `capacity` bytes and splits no character.
std::string_view cut(std::string_view text, std::size_t capacity);

/// Writes `cut(text, capacity)` and a NUL. The two may overlap.
void copy_text(char* buffer, std::size_t capacity, std::string_view text);

/// Counts characters as their bytes go by. A character is any byte and the UTF-8 continuation
/// bytes that follow it, up to three, so none has more than four bytes even in broken text.
class CharacterCounter {
public:
    static constexpr int max_bytes = 4;

    /// Gives the number, from 1, of the character that this byte belongs to.
    std::size_t take(char byte) {
        if (count_ == 0 || bytes_ == max_bytes || (byte & 0xC0) != 0x80) {
            ++count_;
            bytes_ = 0;
        }
        ++bytes_;
        return count_;
    }

private:
    std::size_t count_ = 0;
    int bytes_ = 0; ///< How many bytes the last character has so far.
};

std::size_t count_characters(std::string_view text);
/// The first `count` characters of `text`, or all of it.
std::string_view first_characters(std::string_view text, std::size_t count);

/// A string that needs no allocation. What does not fit is dropped.
template <std::size_t Capacity>
class ShortText {
public:
    void append(char byte) {
        if (size_ < Capacity)
            bytes_[size_++] = byte;
    }
    void append(std::string_view text) {
        for (const char byte : text)
            append(byte);
    }
    std::string_view view() const { return {bytes_.data(), size_}; }

private:
    std::array<char, Capacity> bytes_;
    std::size_t size_ = 0;
};

} // namespace polyc::text
