#include "runtime/text/hosted.hpp"

#include <algorithm>
#include <cerrno>
#include <fcntl.h>
#include <string>
#include <unistd.h>

namespace polyc::text {
namespace {

/// Repeats a system call that a signal interrupts, and reports failure as the kernel does.
template <class Call>
int complete(Call call) {
    for (;;) {
        const auto result = static_cast<int>(call());
        if (result >= 0 || errno != EINTR)
            return result >= 0 ? result : -errno;
    }
}

} // namespace

HostedSystem::HostedSystem(int input, int output, int errors, bool may_open_files)
    : files_{{input}, {output}, {errors}}, errors_(errors), may_open_files_(may_open_files) {}

HostedSystem::~HostedSystem() {
    for (const File& file : files_) {
        if (file.owned)
            ::close(file.descriptor);
    }
}

void HostedSystem::report(std::string_view text) {
    console_.try_flush();
    while (!text.empty()) {
        const int written = complete([&] { return ::write(errors_, text.data(), text.size()); });
        if (written <= 0)
            return;
        text.remove_prefix(written);
    }
}

int HostedSystem::sys_read(int descriptor, char* buffer, int size) {
    if (size < 0)
        return -EINVAL;
    console_.flush();
    if (const std::size_t taken = descriptor == 0 ? console_.take_buffered(buffer, size) : 0)
        return static_cast<int>(taken);
    return complete([&] { return ::read(real_descriptor(descriptor), buffer, size); });
}

int HostedSystem::sys_write(int descriptor, const char* bytes, int size) {
    if (size < 0)
        return -EINVAL;
    console_.flush();
    return complete([&] { return ::write(real_descriptor(descriptor), bytes, size); });
}

int HostedSystem::sys_open(const char* path, int flags, int mode) {
    if (!may_open_files_)
        return -EACCES;
    const int opened = complete([&] { return ::open(path, flags | O_CLOEXEC, mode); });
    if (opened < 0)
        return opened;
    auto free = std::ranges::find(files_, -1, &File::descriptor);
    if (free == files_.end())
        free = files_.emplace(free);
    *free = {opened, true};
    return static_cast<int>(free - files_.begin());
}

int HostedSystem::sys_close(int descriptor) {
    if (real_descriptor(descriptor) < 0)
        return -EBADF;
    console_.flush();
    if (files_[descriptor].owned)
        ::close(files_[descriptor].descriptor);
    files_[descriptor] = {};
    return 0;
}

std::ptrdiff_t HostedSystem::read(char* buffer, std::size_t size) {
    return complete([&] { return ::read(real_descriptor(0), buffer, size); });
}

std::ptrdiff_t HostedSystem::write(const char* bytes, std::size_t size) {
    return complete([&] { return ::write(real_descriptor(1), bytes, size); });
}

void HostedSystem::fail(std::string_view message) {
    throw RunTimeError(std::string(message));
}

int HostedSystem::real_descriptor(int descriptor) const {
    return descriptor >= 0 && descriptor < std::ssize(files_) ? files_[descriptor].descriptor : -1;
}

} // namespace polyc::text
