// An output stream that keeps only the end of what it is given, so that no flood fills the memory.
#pragma once

#include "support/decoding.hpp"
#include "support/execution.hpp"

namespace polyc::playground {

class OutputTail final : public OutputStream {
public:
    static constexpr std::size_t kept_bytes = 4 << 20;

    std::ptrdiff_t write(const char* bytes, std::size_t size) override {
        size_ += size;
        text_.append(bytes, size);
        if (text_.size() > 2 * kept_bytes)
            text_.erase(0, text_.size() - kept_bytes);
        return static_cast<std::ptrdiff_t>(size);
    }

    /// How many bytes were written in all.
    std::uint64_t size() const { return size_; }
    /// At most `count` bytes from the end. It is cut between characters.
    std::string_view last(std::size_t count) const {
        std::string_view rest = text_;
        rest.remove_prefix(rest.size() - std::min(count, rest.size()));
        while (rest.size() < size_ && !rest.empty() && !starts_character(rest.front()))
            rest.remove_prefix(1);
        return rest;
    }

private:
    std::string text_;
    std::uint64_t size_ = 0;
};

} // namespace polyc::playground
