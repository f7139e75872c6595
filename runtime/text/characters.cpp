#include "runtime/text/characters.hpp"

#include <bit>
#include <cstring>

namespace polyc::text {

std::string_view cut(std::string_view text, std::size_t capacity) {
    if (text.size() <= capacity)
        return text;
    // In UTF-8 a byte with one leading 1 continues a character, and one with n starts n bytes.
    const auto leading_ones = [&](std::size_t index) -> std::size_t {
        return std::countl_one(static_cast<unsigned char>(text[index]));
    };
    std::size_t start = capacity;
    while (start > 0 && capacity - start < 3 && leading_ones(start) == 1)
        --start;
    const std::size_t length = leading_ones(start);
    const bool splits = length >= 2 && length <= 4 && start + length > capacity;
    return {text.data(), splits ? start : capacity};
}

void copy_text(char* buffer, std::size_t capacity, std::string_view text) {
    const std::size_t size = cut(text, capacity).size();
    if (size != 0)
        std::memmove(buffer, text.data(), size);
    buffer[size] = '\0';
}

std::size_t count_characters(std::string_view text) {
    CharacterCounter counter;
    std::size_t count = 0;
    for (const char byte : text)
        count = counter.take(byte);
    return count;
}

std::string_view first_characters(std::string_view text, std::size_t count) {
    CharacterCounter counter;
    std::size_t size = 0;
    while (size < text.size() && counter.take(text[size]) <= count)
        ++size;
    return {text.data(), size};
}

} // namespace polyc::text
