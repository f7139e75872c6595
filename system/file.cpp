#include "system/file.hpp"

#include "support/failure.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>

namespace polyc {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(std::string_view verb, const std::string& path) {
    const char* reason = std::strerror(errno);
    if (path == standard_stream)
        throw Failure("cannot {} standard {}: {}", verb, verb == "read" ? "input" : "output",
                      reason);
    throw Failure("cannot {} '{}': {}", verb, path, reason);
}

std::string read_all(int descriptor, const std::string& path, std::size_t limit) {
    struct stat status = {};
    fstat(descriptor, &status);
    // One byte to spare lets a regular file be read, and its end be seen, without growing.
    std::string bytes(std::min<std::size_t>(status.st_size, limit) + 1, '\0');
    std::size_t size = 0;
    while (size <= limit) {
        if (size == bytes.size())
            bytes.resize(size + std::clamp<std::size_t>(size, 4096, 1 << 20));
        const ssize_t count = read(descriptor, bytes.data() + size, bytes.size() - size);
        if (count == 0)
            break;
        if (count < 0 && errno != EINTR)
            fail("read", path);
        size += std::max<ssize_t>(count, 0);
    }
    bytes.resize(size);
    return bytes;
}

/// Where a chain of symbolic links ends, whether or not there is a file there yet.
fs::path follow_links(fs::path path) {
    constexpr int most_links = 40;
    std::error_code error;
    for (int count = 0; count < most_links && fs::is_symlink(path, error); ++count)
        path = path.parent_path() / fs::read_symlink(path, error);
    return path;
}

/// Writes beside the file and renames, which either happens or does not.
void replace_file(const std::string& path, std::string_view bytes, FileKind kind) {
    const InterruptsHeld held;
    const fs::path target = follow_links(path);
    struct stat old = {};
    const bool existed = stat(target.c_str(), &old) == 0;
    if (existed && access(target.c_str(), W_OK) != 0 && errno != ETXTBSY)
        fail("write", path);

    const mode_t mask = umask(0);
    umask(mask);
    const mode_t mode = kind == FileKind::Executable ? 0777 & ~mask
                        : existed                    ? old.st_mode & 0777
                                                     : 0666 & ~mask;
    std::string draft = target.parent_path() / ".polyc-XXXXXX";
    Descriptor file(mkostemp(draft.data(), O_CLOEXEC));
    if (!file)
        fail("write", path);
    fchmod(file.get(), mode); // Some file systems have no modes, and that is no reason to stop.
    if (!write_all(file.get(), bytes) || !file.close() ||
        rename(draft.c_str(), target.c_str()) != 0) {
        const int reason = errno;
        unlink(draft.c_str());
        errno = reason;
        fail("write", path);
    }
}

/// Devices, pipes and names for open descriptors cannot be replaced, only written to.
bool is_stream(const std::string& path) {
    struct stat status = {};
    return path.starts_with("/dev/std") || path.starts_with("/dev/fd/") ||
           path.starts_with("/proc/") ||
           (stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode));
}

} // namespace

bool Descriptor::close() {
    return number_ < 0 || ::close(std::exchange(number_, -1)) == 0;
}

bool write_all(int descriptor, std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t count = write(descriptor, bytes.data(), bytes.size());
        if (count < 0 && errno != EINTR)
            return false;
        bytes.remove_prefix(std::max<ssize_t>(count, 0));
    }
    return true;
}

Descriptor memory_file(std::string_view bytes) {
    Descriptor file(memfd_create("polyc", MFD_CLOEXEC));
    if (!file || !write_all(file.get(), bytes))
        throw Failure("cannot make a file in memory: {}", std::strerror(errno));
    lseek(file.get(), 0, SEEK_SET);
    return file;
}

std::string contents_of(const Descriptor& file) {
    lseek(file.get(), 0, SEEK_SET);
    return read_all(file.get(), "a temporary file", SIZE_MAX);
}

std::string read_file(const std::string& path, std::size_t limit) {
    if (path == standard_stream)
        return read_all(STDIN_FILENO, path, limit);
    const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
    if (!file)
        fail("read", path);
    return read_all(file.get(), path, limit);
}

void write_file(const std::string& path, std::string_view bytes, FileKind kind) {
    if (path == standard_stream) {
        if (!write_all(STDOUT_FILENO, bytes))
            fail("write", path);
    } else if (is_stream(path)) {
        const Descriptor stream(open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
        if (!stream || !write_all(stream.get(), bytes))
            fail("write", path);
    } else {
        replace_file(path, bytes, kind);
    }
}

bool create_file(const std::string& path, std::string_view bytes, FileKind kind) {
    // Without O_NONBLOCK, a named pipe in the file's place would make this wait for ever.
    Descriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NONBLOCK,
                         kind == FileKind::Executable ? 0777 : 0666));
    return file && write_all(file.get(), bytes) && file.close();
}

bool file_exists(const std::string& path) {
    return access(path.c_str(), F_OK) == 0;
}

bool would_overwrite(const std::string& output, const std::string& input) {
    struct stat written = {};
    struct stat source = {};
    if (output == standard_stream || stat(output.c_str(), &written) != 0)
        return false;
    if (input == standard_stream ? fstat(STDIN_FILENO, &source) : stat(input.c_str(), &source))
        return false;
    return S_ISREG(written.st_mode) && written.st_dev == source.st_dev &&
           written.st_ino == source.st_ino;
}

TemporaryFolder::TemporaryFolder(const std::string& parent) {
    const char* chosen = parent.empty() ? std::getenv("TMPDIR") : parent.c_str();
    const fs::path folder = fs::absolute(chosen != nullptr && *chosen != '\0' ? chosen : "/tmp");
    path_ = folder / "polyc-XXXXXX";
    if (mkdtemp(path_.data()) == nullptr)
        fail("make a temporary folder in", folder);
}

bool TemporaryFolder::clear() const {
    std::error_code error;
    for (const fs::directory_entry& entry : fs::directory_iterator(path_, error)) {
        if (unlink(entry.path().c_str()) != 0)
            fs::remove_all(entry.path(), error);
        if (error)
            break;
    }
    return !error;
}

TemporaryFolder::~TemporaryFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
}

} // namespace polyc
