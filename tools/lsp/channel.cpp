#include "tools/lsp/channel.hpp"

#include "support/failure.hpp"
#include "support/wording.hpp"

#include <array>
#include <charconv>
#include <cstring>
#include <utility>

namespace polyc::lsp {
namespace {

/// Room for the largest source file, even if JSON escapes much of it.
constexpr std::size_t max_content_bytes = 256 << 20;

/// The name may stand anywhere in the line, because the remains of a broken message may precede it.
std::optional<std::size_t> content_length(std::string_view line) {
    constexpr std::string_view name = "content-length:";
    const std::size_t at = lower_case(line).rfind(name);
    if (at == std::string::npos)
        return std::nullopt;
    line.remove_prefix(std::min(line.find_first_not_of(' ', at + name.size()), line.size()));
    line = line.substr(0, line.find_last_not_of(' ') + 1);
    std::size_t length = 0;
    const auto [end, error] = std::from_chars(line.data(), line.data() + line.size(), length);
    if (error != std::errc() || end != line.data() + line.size() || length > max_content_bytes)
        return std::nullopt;
    return length;
}

} // namespace

std::optional<Channel::Frame> Channel::receive() {
    std::optional<std::size_t> length;
    for (bool has_header = false;;) {
        const std::optional<std::string> line = read_line();
        if (!line)
            return std::nullopt;
        if (line->empty() && has_header)
            break;
        has_header = has_header || !line->empty();
        if (const std::optional<std::size_t> given = content_length(*line))
            length = given;
    }
    if (!length)
        return Frame{{}, "a message needs a Content-Length, of at most 256 MiB"};
    while (buffer_.size() - taken_ < *length) {
        if (!read_more())
            return std::nullopt;
    }
    Frame frame{buffer_.substr(taken_, *length)};
    taken_ += *length;
    return frame;
}

std::optional<std::string> Channel::read_line() {
    std::size_t searched = 0;
    std::size_t end = 0;
    while ((end = buffer_.find('\n', taken_ + searched)) == std::string::npos) {
        searched = buffer_.size() - taken_;
        if (!read_more())
            return std::nullopt;
    }
    std::string line = buffer_.substr(taken_, end - taken_);
    taken_ = end + 1;
    if (line.ends_with('\r'))
        line.pop_back();
    return line;
}

bool Channel::read_more() {
    buffer_.erase(0, std::exchange(taken_, 0));
    std::array<char, 1 << 16> bytes;
    const std::ptrdiff_t count = input_.read(bytes.data(), bytes.size());
    if (count > 0)
        buffer_.append(bytes.data(), count);
    return count > 0;
}

void Channel::send(std::string_view content) {
    const std::string message =
        fmt::format("Content-Length: {}\r\n\r\n{}", content.size(), content);
    for (std::string_view rest = message; !rest.empty();) {
        const std::ptrdiff_t count = output_.write(rest.data(), rest.size());
        if (count < 0)
            throw Failure("cannot write to the editor: {}",
                          std::strerror(static_cast<int>(-count)));
        rest.remove_prefix(count);
    }
}

} // namespace polyc::lsp
