// Reads and writes whole files. Whatever goes wrong is thrown as a `Failure` that names the file.
#pragma once

#include "support/path.hpp"
#include "system/interruption.hpp"

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

namespace polyc {

/// The path that stands for standard input or standard output.
inline constexpr std::string_view standard_stream = "-";

/// Owns a file descriptor.
class Descriptor {
public:
    explicit Descriptor(int number = -1) : number_(number) {}
    Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
    ~Descriptor() { close(); }

    int get() const { return number_; }
    explicit operator bool() const { return number_ >= 0; }
    /// Returns whether all went well: some file systems report a full disk only now.
    bool close();

private:
    int number_;
};

/// Returns false, with the reason in `errno`, if not all the bytes could be written.
bool write_all(int descriptor, std::string_view bytes);

/// A nameless file in memory that holds `bytes`, ready to be read from its start.
Descriptor memory_file(std::string_view bytes = {});
/// All that the file behind a descriptor holds, wherever its cursor stands.
std::string contents_of(const Descriptor& file);

/// Stops soon after `limit` bytes, so a longer result means that the file is too large.
std::string read_file(const std::string& path, std::size_t limit = SIZE_MAX);

enum class FileKind : std::uint8_t { Text, Executable };

/// A regular file appears whole or not at all.
void write_file(const std::string& path, std::string_view bytes, FileKind kind = FileKind::Text);

/// The quick way, for a private folder: any thread may call it, and it returns whether all went
/// well.
bool create_file(const std::string& path, std::string_view bytes, FileKind kind = FileKind::Text);

bool file_exists(const std::string& path);
/// Whether writing `output` would destroy `input`, under whatever names.
bool would_overwrite(const std::string& output, const std::string& input);

/// A private folder that is removed with all that it holds, also after Ctrl-C.
class TemporaryFolder {
public:
    /// Inside `parent`, or else in $TMPDIR or /tmp.
    explicit TemporaryFolder(const std::string& parent = {});
    ~TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;

    /// Absolute.
    const std::string& path() const { return path_; }
    std::string operator/(std::string_view name) const { return path_ + '/' + std::string(name); }

    /// Removes all that it holds, which is cheaper than making another. Returns whether it could.
    bool clear() const;

private:
    InterruptsHeld held_;
    std::string path_;
};

} // namespace polyc
