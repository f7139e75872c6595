// A growing text. Printing is a good part of compile time, and std::string's appends are calls.
#pragma once

#include <array>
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

    constexpr Word(const char* text) {
        for (; text[length] != '\0'; ++length)
            letters[length] = text[length];
    }
};

class Text {
public:
    [[gnu::always_inline]] Text& operator<<(std::string_view piece) {
        std::memcpy(room_for(piece.size()), piece.data(), piece.size());
        size_ += piece.size();
        return *this;
    }
    [[gnu::always_inline]] Text& operator<<(const char* piece) {
        return *this << std::string_view(piece);
    }
    Text& operator<<(char character) { return *this << std::string_view(&character, 1); }
    Text& operator<<(const Word& word) {
        std::memcpy(room_for(sizeof word), &word, sizeof word);
        size_ += word.length;
        return *this;
    }
    Text& operator<<(std::int64_t number) {
        constexpr std::size_t longest = 20;
        char* const start = room_for(longest);
        size_ += std::to_chars(start, start + longest, number).ptr - start;
        return *this;
    }

    std::string_view view() const { return {bytes_.data(), size_}; }
    void clear() { size_ = 0; }

private:
    char* room_for(std::size_t count) {
        if (size_ + count > bytes_.size()) [[unlikely]]
            grow(count);
        return bytes_.data() + size_;
    }
    [[gnu::noinline]] void grow(std::size_t count) { bytes_.resize(2 * (size_ + count)); }

    std::string bytes_;
    std::size_t size_ = 0;
};

} // namespace polyc::x86
