#include "system/process.hpp"

#include "support/failure.hpp"
#include "system/file.hpp"
#include "system/process_table.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>
#include <filesystem>

namespace polyc {
namespace {

using Clock = std::chrono::steady_clock;

/// One of a child's output streams, and what has come through it.
struct Pipe {
    Descriptor reader;
    Descriptor writer;
    std::string text;

    /// Takes what is there now, without waiting. Returns whether there was anything.
    bool drain() {
        std::array<char, 1 << 16> buffer;
        const ssize_t count = read(reader.get(), buffer.data(), buffer.size());
        if (count > 0)
            text.append(buffer.data(), count);
        return count > 0;
    }
};

Pipe make_pipe() {
    std::array<int, 2> ends = {};
    if (pipe2(ends.data(), O_CLOEXEC) != 0)
        throw Failure("cannot make a pipe: {}", std::strerror(errno));
    fcntl(ends[0], F_SETFL, O_NONBLOCK);
    return {Descriptor(ends[0]), Descriptor(ends[1]), {}};
}

bool has_own_group(const Process& process) {
    return process.time_limit.count() > 0;
}

/// As `exec` takes it. It points into the process's entries and into our own.
std::vector<char*> environment_of(const Process& process) {
    std::vector<char*> all = argument_vector(process.environment);
    for (char** entry = environ; *entry != nullptr; ++entry) {
        const std::string_view name(*entry, std::strcspn(*entry, "=") + 1);
        if (std::none_of(process.environment.begin(), process.environment.end(),
                         [&](const std::string& own) { return own.starts_with(name); }))
            all.insert(all.end() - 1, *entry);
    }
    return all;
}

/// All that a new process needs, made beforehand because it may not allocate.
struct Launch {
    const Process& process;
    std::array<int, 3> streams;
    std::vector<char*> arguments;
    std::vector<char*> environment;
    pid_t parent = getpid();
    volatile int error = 0; ///< The child leaves its `errno` here if it cannot start the program.
};

void lower_limit(int resource, rlim_t most) {
    rlimit limit = {};
    getrlimit(resource, &limit);
    limit.rlim_cur = std::min(limit.rlim_cur, most);
    setrlimit(resource, &limit);
}

/// Runs in the child, which shares our memory until `execve`. Returns only if a step fails.
void execute(const Launch& launch) {
    // No destructor runs when polyc is killed outright, so the kernel must end the child then.
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != launch.parent)
        return;
    if (has_own_group(launch.process) && setpgid(0, 0) != 0)
        return;
    for (int number = 0; number < 3; ++number) {
        // If polyc began with a stream closed, the file may have this very number already.
        const int file = launch.streams[number];
        if ((file == number ? fcntl(file, F_SETFD, 0) : dup2(file, number)) < 0)
            return;
    }
    if (!launch.process.folder.empty() && chdir(launch.process.folder.c_str()) != 0)
        return;
    if (launch.process.file_limit != SIZE_MAX) {
        lower_limit(RLIMIT_FSIZE, launch.process.file_limit);
        lower_limit(RLIMIT_CORE, 0);
    }
    // The program starts afresh, whatever signals we hold or ignore.
    signal(SIGPIPE, SIG_DFL);
    signal(SIGXFSZ, SIG_DFL);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, nullptr);
    execve(launch.arguments[0], launch.arguments.data(), launch.environment.data());
}

/// posix_spawn would do, but for its having no way to tie the child's life to ours.
[[gnu::noinline]] pid_t start_child(Launch& launch) {
    const pid_t child = vfork();
    if (child == 0) {
        execute(launch);
        launch.error = errno;
        _exit(127);
    }
    return child;
}

/// Returns 0, or the `errno` that says why the process did not start.
int spawn(const Process& process, const std::array<int, 3>& streams, pid_t& child) {
    Launch launch{process, streams, argument_vector(process.arguments), environment_of(process)};
    // A file that we have just written is busy for as long as another thread's child, which has
    // not reached its `execve` yet, shares our descriptor of it.
    for (int tries = 0; tries < 100; ++tries) {
        launch.error = 0;
        child = start_child(launch);
        if (child < 0)
            return errno;
        if (launch.error != 0)
            waitpid(child, nullptr, 0);
        if (launch.error != ETXTBSY)
            break;
        usleep(10'000);
    }
    return launch.error;
}

/// Leaves the child unreaped, so that its number still names its group and nothing else.
bool has_ended(pid_t child) {
    siginfo_t info = {};
    return waitid(P_PID, child, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid == child;
}

/// Collects output until the child ends or must be stopped. The pipes' closing cannot tell when
/// that is, since the child may close them early or leave them to children of its own.
Ending watch(const Process& process, pid_t child, Pipe& output, Pipe& errors) {
    constexpr auto between_weighings = std::chrono::milliseconds(200);
    // This becomes readable when the child ends. Old kernels have none, so we look often instead.
    const Descriptor ending(static_cast<int>(syscall(SYS_pidfd_open, child, 0)));
    const int pause = ending ? 20 : 1; // Milliseconds.
    const Clock::time_point start = Clock::now();
    Clock::time_point weighed = start;
    for (;;) {
        const bool ended = has_ended(child);
        const bool had_output = output.drain();
        const bool had_errors = errors.drain();
        if (std::max(output.text.size(), errors.text.size()) > process.output_limit)
            return Ending::Flooded;
        if (ended && !had_output && !had_errors)
            return Ending::Exited;
        if (has_own_group(process) && Clock::now() - start > process.time_limit)
            return Ending::TimedOut;
        if (is_interrupted())
            return Ending::Interrupted;
        if (process.memory_limit != SIZE_MAX && Clock::now() - weighed > between_weighings) {
            if (resident_bytes(child) > process.memory_limit)
                return Ending::OutOfMemory;
            weighed = Clock::now();
        }
        std::array<pollfd, 3> events = {{{output.reader.get(), POLLIN, 0},
                                         {errors.reader.get(), POLLIN, 0},
                                         {ending.get(), POLLIN, 0}}};
        poll(events.data(), events.size(), pause);
    }
}

/// Under an `OrphanReaper` the rest of a killed group become our children, and would pile up.
void reap_group(pid_t group) {
    siginfo_t info = {};
    while (waitid(P_PGID, group, &info, WEXITED | WNOHANG | WNOWAIT) == 0 &&
           kill(-group, SIGKILL) == 0)
        waitpid(-group, nullptr, 0);
}

/// A copy that survives `exec`. Its number is as far above those that a program's own files get as
/// the limit on open files allows.
Descriptor inheritable_copy(const Descriptor& file) {
    constexpr int out_of_the_way = 100;
    for (int least = out_of_the_way; least > STDERR_FILENO; --least) {
        if (Descriptor copy(fcntl(file.get(), F_DUPFD, least)); copy)
            return copy;
    }
    throw Failure("cannot start the program: {}", std::strerror(EMFILE));
}

} // namespace

Completion run_process(const Process& process) {
    const Descriptor input = memory_file(process.input);
    Pipe output = make_pipe();
    Pipe errors = make_pipe();
    pid_t child = 0;
    if (const int error =
            spawn(process, {input.get(), output.writer.get(), errors.writer.get()}, child))
        return {Ending::NotStarted, error, {}, {}};
    // Our own ends for writing stay open, so that the pipes wake us only when they hold output.
    Ending ending = watch(process, child, output, errors);
    if (has_own_group(process))
        kill(-child, SIGKILL);
    kill(child, SIGKILL);
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    if (has_own_group(process))
        reap_group(child);
    if (ending == Ending::Exited && WIFSIGNALED(status))
        ending = Ending::Signalled;
    return {ending, WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status),
            std::move(output.text), std::move(errors.text)};
}

void become_program(std::string_view executable, std::vector<std::string> arguments, bool is_i386) {
    const Descriptor file = inheritable_copy(memory_file(executable)); // An emulator must open it.
    // A program ends when nobody reads its output any more, as it would if a shell had started it.
    signal(SIGPIPE, SIG_DFL);
    fexecve(file.get(), argument_vector(arguments).data(), environ);
    if (errno == ENOEXEC && is_i386) {
        const std::string name =
            std::exchange(arguments[0], fmt::format("/proc/self/fd/{}", file.get()));
        arguments.insert(arguments.begin(), {require_emulator(), "-0", name});
        execv(arguments[0].c_str(), argument_vector(arguments).data());
    }
    throw Failure("cannot start the program: {}", std::strerror(errno));
}

std::string describe_ending(const Completion& completion) {
    const int status = completion.status;
    switch (completion.ending) {
    case Ending::Exited: return fmt::format("exited with status {}", status);
    case Ending::Signalled:
        return fmt::format("crashed with signal {} ({})", status, strsignal(status));
    case Ending::NotStarted: return fmt::format("could not start ({})", std::strerror(status));
    case Ending::TimedOut: return "timed out, and was stopped at the time limit";
    case Ending::Flooded: return "flooded its output, and was stopped at the output limit";
    case Ending::OutOfMemory: return "took too much memory, and was stopped at the memory limit";
    case Ending::Interrupted: break;
    }
    return "was interrupted";
}

std::string find_program(std::string_view name) {
    const char* variable = std::getenv("PATH");
    const std::string_view folders = variable != nullptr ? variable : "/usr/bin:/bin";
    for (std::size_t start = 0; start <= folders.size();) {
        const std::size_t end = std::min(folders.find(':', start), folders.size());
        const std::string_view folder = folders.substr(start, end - start);
        const std::string path = fmt::format("{}/{}", folder.empty() ? "." : folder, name);
        if (access(path.c_str(), X_OK) == 0 && std::filesystem::is_regular_file(path))
            return std::filesystem::absolute(path);
        start = end + 1;
    }
    return {};
}

std::string require_program(std::string_view name, std::string_view package) {
    std::string path = find_program(name);
    if (path.empty())
        throw Failure("cannot find '{}'; install the package {}", name, package);
    return path;
}

std::string require_emulator() {
    std::string path = find_program("qemu-i386");
    if (path.empty()) {
        throw Failure("this kernel runs no 32-bit programs, and 'qemu-i386' is missing; install "
                      "the package qemu-user");
    }
    return path;
}

std::string own_executable() {
    std::error_code ignored;
    return std::filesystem::read_symlink("/proc/self/exe", ignored);
}

std::vector<char*> argument_vector(const std::vector<std::string>& words) {
    std::vector<char*> pointers;
    pointers.reserve(words.size() + 1);
    for (const std::string& word : words)
        pointers.push_back(const_cast<char*>(word.c_str()));
    pointers.push_back(nullptr);
    return pointers;
}

OrphanReaper::OrphanReaper() : inherited_(own_children()) {
    prctl(PR_SET_CHILD_SUBREAPER, 1);
}

OrphanReaper::~OrphanReaper() {
    end_those_with({});
    prctl(PR_SET_CHILD_SUBREAPER, 0);
}

void OrphanReaper::end_those_with(std::string_view text) const {
    // Ending one orphan hands us its children.
    for (bool found = true; found;) {
        found = false;
        for (const int child : own_children()) {
            if (std::count(inherited_.begin(), inherited_.end(), child) == 0 &&
                first_environment(child).find(text) != std::string::npos &&
                kill(child, SIGKILL) == 0)
                found = waitpid(child, nullptr, 0) == child || found;
        }
    }
}

} // namespace polyc
