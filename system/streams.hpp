// Gives a program on the VM or the interpreter this process's own streams, files and environment.
#pragma once

#include "support/execution.hpp"

namespace polyc {

/// Reads and writes through a file descriptor, which it does not close.
class DescriptorFile : public OpenFile {
public:
    explicit DescriptorFile(int descriptor) : descriptor_(descriptor) {}

    std::ptrdiff_t read(char* buffer, std::size_t size) override;
    std::ptrdiff_t write(const char* bytes, std::size_t size) override;

private:
    int descriptor_;
};

/// Lets a program open whatever file this process may.
class SystemFiles final : public FileOpener {
public:
    Result open(const std::string& path, int flags, int mode) override;
};

/// Each entry is `NAME=VALUE`.
std::vector<std::string> process_environment();

} // namespace polyc
