// A buffer that text is appended to. Printing is a good part of compile time, and appending here
// takes a few instructions where std::string would make a call.
#pragma once

#include <array>
#include <cassert>
#include <charconv>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

namespace polyc::x86 {

/// A mnemonic or a register's name, padded so that one fixed-size move copies it.
struct Word {
    std::array<char, 15> letters = {};
    std::uint8_t length = 0;

    constexpr Word(const char* text = "") {
        for (; text[length] != '\0'; ++length)
            letters[length] = text[length];
    }
};

/// The characters in the least 64-bit integer.
inline constexpr std::size_t longest_number = 20;

/// Writes into room that `Text::lend_pen` has made, and so checks nothing itself.
struct Pen {
    char* next;

    [[gnu::always_inline]] Pen& operator<<(std::string_view piece) {
        std::memcpy(next, piece.data(), piece.size());
        next += piece.size();
        return *this;
    }
    [[gnu::always_inline]] Pen& operator<<(const char* piece) {
        return *this << std::string_view(piece);
    }
    Pen& operator<<(char character) {
        *next++ = character;
        return *this;
    }
    Pen& operator<<(const Word& word) {
        std::memcpy(next, &word, sizeof word);
        next += word.length;
        return *this;
    }
    [[gnu::always_inline]] Pen& operator<<(std::int64_t number) {
        // Most numbers are small offsets and constants.
        if (number < 0 || number >= 100) {
            next = std::to_chars(next, next + longest_number, number).ptr;
            return *this;
        }
        if (number >= 10)
            *this << static_cast<char>('0' + number / 10);
        return *this << static_cast<char>('0' + number % 10);
    }
};

class Text {
public:
    /// Gives a pen at the end of the text, with room for `count` bytes.
    Pen lend_pen(std::size_t count) {
        if (size_ + count > bytes_.size()) [[unlikely]]
            bytes_.resize(2 * (size_ + count));
        return {bytes_.data() + size_};
    }
    /// Makes what the pen wrote part of the text.
    void take_back(Pen pen) {
        size_ = pen.next - bytes_.data();
        assert(size_ <= bytes_.size());
    }

    Text& operator<<(std::string_view piece) {
        take_back(lend_pen(piece.size()) << piece);
        return *this;
    }
    Text& operator<<(char character) {
        take_back(lend_pen(1) << character);
        return *this;
    }
    Text& operator<<(std::int64_t number) {
        take_back(lend_pen(longest_number) << number);
        return *this;
    }

    std::string_view view() const { return {bytes_.data(), size_}; }
    void clear() { size_ = 0; }

private:
    std::string bytes_;
    std::size_t size_ = 0;
};

} // namespace polyc::x86
