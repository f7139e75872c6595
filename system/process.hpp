// Starts other programs, with argument lists and never through a shell.
#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace polyc {

struct Process {
    std::vector<std::string> arguments;        ///< The path of the program comes first.
    std::string input = {};                    ///< All of its standard input.
    std::string folder = {};                   ///< Its working folder. Empty means ours.
    std::vector<std::string> environment = {}; ///< `NAME=value` entries, added to ours.
    /// Zero is no limit. A process with a limit leads a new group, which is killed when it ends.
    std::chrono::duration<double> time_limit = {};
    std::size_t output_limit = SIZE_MAX; ///< In bytes, for each of the two streams.
    /// The bytes that its group may hold. It is looked at a few times a second, with a time limit.
    std::size_t memory_limit = SIZE_MAX;
    std::size_t file_limit = SIZE_MAX; ///< The most bytes that it may write to any one file.
};

enum class Ending : std::uint8_t {
    Exited,
    Signalled,
    NotStarted,
    TimedOut,
    Flooded,
    OutOfMemory,
    Interrupted
};

struct Completion {
    Ending ending = Ending::Exited;
    int status = 0; ///< The exit status, the signal, or the `errno` of one that did not start.
    std::string output;
    std::string errors;

    bool exited_with(int wanted) const { return ending == Ending::Exited && status == wanted; }
};

/// Waits for the process to end, or stops it at a limit or when `is_interrupted`. If polyc
/// itself is killed meanwhile, the process ends too.
Completion run_process(const Process& process);

/// Replaces polyc with the executable that has these bytes, which then takes its signals and gives
/// its status itself. It runs from memory, so nothing is left behind however it ends. An i386
/// program that the kernel refuses goes to the emulator.
[[noreturn]] void become_program(std::string_view executable, std::vector<std::string> arguments,
                                 bool is_i386);

/// Such as "exited with status 3" or "crashed with signal 11 (Segmentation fault)".
std::string describe_ending(const Completion& completion);

/// The path of a program on $PATH, or nothing.
std::string find_program(std::string_view name);
/// Likewise, but throws a `Failure` that names the Debian package to install.
std::string require_program(std::string_view name, std::string_view package);
/// The path of qemu-i386, which runs i386 programs where the kernel will not.
std::string require_emulator();
/// The path of the running executable, past any links. Nothing where /proc is missing.
std::string own_executable();
/// The arguments as `exec` takes them: pointers into `words`, and a null one.
std::vector<char*> argument_vector(const std::vector<std::string>& words);

/// Adopts the descendants that leave their process group, and ends them when it dies.
class OrphanReaper {
public:
    OrphanReaper();
    ~OrphanReaper();
    OrphanReaper(const OrphanReaper&) = delete;
    OrphanReaper& operator=(const OrphanReaper&) = delete;

    /// Ends, without waiting for the end of the work, those that started with this text in their
    /// environment. No `run_process` may be waiting for such a process.
    void end_those_with(std::string_view text) const;

private:
    std::vector<int> inherited_; ///< Children from before, which a shell's `exec` can leave us.
};

} // namespace polyc
