#include "system/streams.hpp"

#include "system/file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>

namespace polyc {
namespace {

/// Repeats a system call that a signal interrupts. Gives its result, or minus `errno`.
template <class Call>
std::ptrdiff_t complete(Call call) {
    for (;;) {
        const std::ptrdiff_t result = call();
        if (result >= 0 || errno != EINTR)
            return result >= 0 ? result : -errno;
    }
}

class OwnedFile final : public DescriptorFile {
public:
    explicit OwnedFile(int descriptor) : DescriptorFile(descriptor), owner_(descriptor) {}

private:
    Descriptor owner_;
};

} // namespace

std::ptrdiff_t DescriptorFile::read(char* buffer, std::size_t size) {
    return complete([&] { return ::read(descriptor_, buffer, size); });
}

std::ptrdiff_t DescriptorFile::write(const char* bytes, std::size_t size) {
    return complete([&] { return ::write(descriptor_, bytes, size); });
}

FileOpener::Result SystemFiles::open(const std::string& path, int flags, int mode) {
    const auto result =
        static_cast<int>(complete([&] { return ::open(path.c_str(), flags | O_CLOEXEC, mode); }));
    if (result < 0)
        return {nullptr, -result};
    return {std::make_unique<OwnedFile>(result)};
}

std::vector<std::string> process_environment() {
    std::vector<std::string> entries;
    for (char** entry = environ; entry != nullptr && *entry != nullptr; ++entry)
        entries.emplace_back(*entry);
    return entries;
}

} // namespace polyc
