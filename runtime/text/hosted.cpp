#include "runtime/text/hosted.hpp"

#include <algorithm>

namespace polyc::text {
namespace {

// A program sees Linux's values of `errno` on any host. WebAssembly's own are different.
constexpr int bad_descriptor = 9;
constexpr int permission_denied = 13;
constexpr int invalid_argument = 22;

} // namespace

HostedSystem::HostedSystem(const Execution& execution)
    : errors_(execution.errors != nullptr ? *execution.errors : no_stream_),
      opener_(execution.files) {
    channels_.push_back({.input = execution.input != nullptr ? execution.input : &no_stream_});
    channels_.push_back({.output = execution.output != nullptr ? execution.output : &no_stream_});
    channels_.push_back({.output = &errors_});
}

void HostedSystem::report(std::string_view text) {
    console_.try_flush();
    while (!text.empty()) {
        const std::ptrdiff_t written = errors_.write(text.data(), text.size());
        if (written <= 0)
            return;
        text.remove_prefix(written);
    }
}

int HostedSystem::sys_read(int descriptor, char* buffer, int size) {
    if (size < 0)
        return -invalid_argument;
    console_.flush();
    if (const std::size_t taken = descriptor == 0 ? console_.take_buffered(buffer, size) : 0)
        return static_cast<int>(taken);
    return static_cast<int>(read_from(descriptor, buffer, size));
}

int HostedSystem::sys_write(int descriptor, const char* bytes, int size) {
    if (size < 0)
        return -invalid_argument;
    console_.flush();
    return static_cast<int>(write_to(descriptor, bytes, size));
}

int HostedSystem::sys_open(const std::string& path, int flags, int mode) {
    if (opener_ == nullptr)
        return -permission_denied;
    FileOpener::Result opened = opener_->open(path, flags, mode);
    if (!opened.file)
        return opened.error > 0 ? -opened.error : -permission_denied;
    auto free = std::ranges::find(channels_, false, &Channel::is_open);
    if (free == channels_.end())
        free = channels_.emplace(free);
    *free = {opened.file.get(), opened.file.get(), std::move(opened.file)};
    return static_cast<int>(free - channels_.begin());
}

int HostedSystem::sys_close(int descriptor) {
    if (!is_open(descriptor))
        return -bad_descriptor;
    console_.flush();
    channels_[descriptor] = {};
    return 0;
}

std::ptrdiff_t HostedSystem::read(char* buffer, std::size_t size) {
    return read_from(0, buffer, size);
}

std::ptrdiff_t HostedSystem::write(const char* bytes, std::size_t size) {
    return write_to(1, bytes, size);
}

void HostedSystem::fail(std::string_view message) {
    throw RunTimeError(std::string(message));
}

std::ptrdiff_t HostedSystem::read_from(int descriptor, char* buffer, std::size_t size) {
    InputStream* input = is_open(descriptor) ? channels_[descriptor].input : nullptr;
    return input != nullptr ? input->read(buffer, size) : -bad_descriptor;
}

std::ptrdiff_t HostedSystem::write_to(int descriptor, const char* bytes, std::size_t size) {
    OutputStream* output = is_open(descriptor) ? channels_[descriptor].output : nullptr;
    return output != nullptr ? output->write(bytes, size) : -bad_descriptor;
}

bool HostedSystem::is_open(int descriptor) const {
    return descriptor >= 0 && descriptor < std::ssize(channels_) && channels_[descriptor].is_open();
}

} // namespace polyc::text
