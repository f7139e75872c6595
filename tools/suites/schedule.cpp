#include "tools/suites/schedule.hpp"

#include "support/failure.hpp"
#include "system/file.hpp"
#include "system/heap.hpp"

#include <sched.h>
#include <sys/resource.h>

#include <algorithm>
#include <mutex>
#include <thread>

namespace polyc::suites {
namespace {

/// Counts the processors that this process may use. A container may get fewer than the machine has.
std::size_t processor_count() {
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

/// As many as were asked for, unless the limits on this process leave no room for them.
std::size_t thread_count(const Settings& settings) {
    constexpr std::size_t files_each = 8;
    constexpr std::size_t bytes_each = 64 << 20; // A thread's stack, and the output that it keeps.
    rlimit files = {RLIM_INFINITY, RLIM_INFINITY};
    getrlimit(RLIMIT_NOFILE, &files);
    const std::size_t room =
        std::min<std::size_t>(files.rlim_cur / files_each, memory_limit() / bytes_each);
    // One share is kept for the rest of the process.
    return std::min(settings.jobs > 0 ? settings.jobs : processor_count(),
                    std::max<std::size_t>(room, 2) - 1);
}

/// Hands out trials to threads, and reports tests in order as they are decided.
class Schedule {
public:
    Schedule(std::span<const TestCase> tests, const Settings& settings, const Observer& observer)
        : tests_(tests), settings_(settings), observer_(observer), trials_(tests.size()),
          verdicts_(tests.size()) {
        for (std::size_t test = 0; test < tests.size(); ++test) {
            for (const Configuration& configuration : configurations_for(tests[test], settings)) {
                jobs_.push_back({test, trials_[test].size()});
                trials_[test].push_back({configuration});
            }
            unfinished_.push_back(trials_[test].size());
        }
    }

    std::vector<Verdict> run() {
        // The order of destruction matters: threads end first, then stray processes, then the
        // files go, and only then does a waiting Ctrl-C take effect.
        const TemporaryFolder scratch;
        const OrphanReaper reaper;
        const std::size_t jobs = thread_count(settings_);
        {
            std::vector<std::jthread> threads;
            while (threads.size() < std::min(jobs, jobs_.size()))
                threads.emplace_back([&] { work(scratch.path()); });
        }
        if (thrown_)
            std::rethrow_exception(thrown_);
        if (is_interrupted())
            throw Failure("interrupted");
        return std::move(verdicts_);
    }

private:
    struct Job {
        std::size_t test;
        std::size_t trial;
    };

    void work(const std::string& scratch) {
        try {
            while (const std::optional<Job> job = take()) {
                Trial& trial = trials_[job->test][job->trial];
                trial = run_trial(tests_[job->test], trial.configuration, settings_, scratch);
                if (!is_interrupted())
                    finish(job->test);
            }
        } catch (...) {
            const std::lock_guard lock(mutex_);
            thrown_ = std::current_exception();
        }
    }

    std::optional<Job> take() {
        const std::lock_guard lock(mutex_);
        if (started_ == jobs_.size() || thrown_ || is_interrupted())
            return std::nullopt;
        return jobs_[started_++];
    }

    void finish(std::size_t test) {
        const std::lock_guard lock(mutex_);
        ++finished_;
        if (--unfinished_[test] == 0) {
            verdicts_[test] = judge(tests_[test], trials_[test], settings_);
            failed_ += verdicts_[test].passed() ? 0 : 1;
            trials_[test].clear(); // Outputs can be large.
        }
        for (; reported_ < tests_.size() && unfinished_[reported_] == 0; ++reported_) {
            if (observer_.on_verdict)
                observer_.on_verdict(verdicts_[reported_]);
        }
        if (observer_.on_progress)
            observer_.on_progress({finished_, jobs_.size(), failed_});
    }

    std::span<const TestCase> tests_;
    const Settings& settings_;
    const Observer& observer_;
    std::vector<Job> jobs_;
    std::vector<std::vector<Trial>> trials_; ///< Each belongs to its thread until it finishes.

    std::mutex mutex_;                    ///< Guards all that follows.
    std::vector<std::size_t> unfinished_; ///< For each test, how many trials are left.
    std::vector<Verdict> verdicts_;
    std::size_t started_ = 0;
    std::size_t finished_ = 0;
    std::size_t reported_ = 0;
    std::size_t failed_ = 0;
    std::exception_ptr thrown_;
};

/// Says once, before the work, what would otherwise fail every test.
void check_settings(std::span<const TestCase> tests, const Settings& settings) {
    if (!settings.compiler.empty() && settings.compiler.find("{source}") == std::string::npos)
        throw Failure("--compiler: the command needs {{source}}, and {{output}} for what it makes");
    bool needs_toolchain = false;
    for (const TestCase& test : tests) {
        for (const Configuration& configuration : configurations_for(test, settings))
            needs_toolchain |= configuration.backend && is_native(*configuration.backend);
    }
    if (needs_toolchain) {
        require_program("yasm", "yasm");
        require_program("ld", "binutils");
    }
}

} // namespace

std::vector<Verdict> run_suite(std::span<const TestCase> tests, const Settings& settings,
                               const Observer& observer) {
    check_settings(tests, settings);
    return Schedule(tests, settings, observer).run();
}

} // namespace polyc::suites
