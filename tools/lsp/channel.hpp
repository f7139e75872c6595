// The protocol's framing: each message is some header lines, an empty line, and then as many bytes
// as its Content-Length says.
#pragma once

#include "support/execution.hpp"

#include <optional>

namespace polyc::lsp {

class Channel {
public:
    struct Frame {
        std::string content;
        /// Why there is no content. Reading goes on at the next header.
        std::string_view problem = {};
    };

    Channel(InputStream& input, OutputStream& output) : input_(input), output_(output) {}

    /// Nothing at the end of the input.
    std::optional<Frame> receive();
    /// Throws a `Failure` if the client has gone.
    void send(std::string_view content);

private:
    bool read_more();
    std::optional<std::string> read_line();

    InputStream& input_;
    OutputStream& output_;
    std::string buffer_;
    std::size_t taken_ = 0; ///< The bytes of the buffer before this have been dealt with.
};

} // namespace polyc::lsp
