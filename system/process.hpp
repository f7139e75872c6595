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
    std::string folder = {};                   ///< Where it runs, if not here.
    std::vector<std::string> environment = {}; ///< `NAME=value`, on top of ours.
    /// With a limit it gets a process group of its own, all of which ends when it does.
    std::chrono::duration<double> time_limit = {};
    std::size_t output_limit = SIZE_MAX; ///< In bytes, for each of the two streams.
};

enum class Ending : std::uint8_t { Exited, Signalled, NotStarted, TimedOut, Flooded, Interrupted };

struct Completion {
    Ending ending = Ending::Exited;
    int status = 0; ///< The exit status, the signal, or the `errno` of one that did not start.
    std::string output;
    std::string errors;

    bool exited_with(int wanted) const { return ending == Ending::Exited && status == wanted; }
};

/// Waits for the process to end, or stops it at a limit or when `is_interrupted`.
Completion run_process(const Process& process);

/// Such as "exited with status 3" or "was stopped at the time limit".
std::string describe_ending(const Completion& completion);

/// The path of a program on $PATH, or nothing.
std::string find_program(std::string_view name);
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

private:
    std::vector<int> inherited_; ///< Children from before, which a shell's `exec` can leave us.
};

} // namespace polyc
