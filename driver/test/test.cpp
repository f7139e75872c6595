// `polyc test`: runs every program of a suite in every setting, several at a time.
#include "driver/commands.hpp"
#include "driver/test/report.hpp"
#include "driver/toolchain.hpp"
#include "support/failure.hpp"
#include "system/file.hpp"
#include "system/terminal.hpp"

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <mutex>
#include <thread>

namespace polyc::driver {
namespace test {
namespace {

/// Those that this process may use, which in a container can be fewer than the machine has.
std::size_t processor_count() {
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

/// Hands out trials to threads, and reports programs in order as they are decided.
class Schedule {
public:
    Schedule(std::span<const Program> programs, const Options& options)
        : programs_(programs), options_(options), trials_(programs.size()),
          verdicts_(programs.size()) {
        for (std::size_t program = 0; program < programs.size(); ++program) {
            for (const Setting& setting : settings_for(programs[program], options)) {
                jobs_.push_back({program, trials_[program].size()});
                trials_[program].push_back({setting});
            }
            unfinished_.push_back(trials_[program].size());
        }
    }

    std::vector<Verdict> run() {
        // They die in reverse: threads, stray processes, files, and last a waiting Ctrl-C acts.
        const TemporaryFolder scratch;
        const OrphanReaper reaper;
        const std::size_t jobs = options_.test.jobs > 0 ? options_.test.jobs : processor_count();
        {
            std::vector<std::jthread> threads;
            while (threads.size() < std::min(jobs, jobs_.size()))
                threads.emplace_back([&] { work(scratch.path()); });
        }
        erase_progress();
        if (thrown_)
            std::rethrow_exception(thrown_);
        if (is_interrupted())
            throw Failure("interrupted");
        return std::move(verdicts_);
    }

private:
    struct Job {
        std::size_t program;
        std::size_t trial;
    };

    void work(const std::string& scratch) {
        try {
            while (const std::optional<Job> job = take()) {
                Trial& trial = trials_[job->program][job->trial];
                trial = run_trial(programs_[job->program], trial.setting, options_, scratch);
                if (!is_interrupted())
                    finish(job->program);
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

    void finish(std::size_t program) {
        const std::lock_guard lock(mutex_);
        ++finished_;
        if (--unfinished_[program] == 0) {
            verdicts_[program] = judge(programs_[program], trials_[program], options_.test);
            failed_ += verdicts_[program].passed() ? 0 : 1;
            trials_[program].clear(); // Outputs can be large.
        }
        for (; reported_ < programs_.size() && unfinished_[reported_] == 0; ++reported_) {
            // Blessing can still fail a program, so then the reports wait.
            if (!verdicts_[reported_].passed() && !options_.test.bless) {
                erase_progress();
                print_output(
                    describe_faults(verdicts_[reported_], wants_colour(StandardStream::Output)));
            }
        }
        if (shows_progress_)
            print_error('\r' + progress_bar(finished_, jobs_.size(), failed_));
    }

    void erase_progress() const {
        if (shows_progress_)
            print_error("\r\x1B[K");
    }

    std::span<const Program> programs_;
    const Options& options_;
    const bool shows_progress_ = isatty(STDERR_FILENO) == 1 && isatty(STDOUT_FILENO) == 1;
    std::vector<Job> jobs_;
    std::vector<std::vector<Trial>> trials_; ///< Each belongs to its thread until it finishes.

    std::mutex mutex_; ///< Guards all that follows.
    std::vector<std::size_t> unfinished_;
    std::vector<Verdict> verdicts_;
    std::size_t started_ = 0;
    std::size_t finished_ = 0;
    std::size_t reported_ = 0;
    std::size_t failed_ = 0;
    std::exception_ptr thrown_;
};

/// Says once, before the work, what would otherwise fail every program or lose a file.
void check_call(std::span<const Program> programs, const Options& options) {
    const std::string& compiler = options.test.compiler;
    if (!compiler.empty() && compiler.find("{source}") == std::string::npos)
        throw Failure("--compiler: the command needs {{source}}, and {{output}} for what it makes");
    bool needs_toolchain = false;
    for (const Program& program : programs) {
        for (const Setting& setting : settings_for(program, options))
            needs_toolchain = needs_toolchain || (setting.backend && is_native(*setting.backend));
        for (const std::string& path :
             {program.path, program.input_path, program.output_path, program.status_path}) {
            if (would_overwrite(options.test.junit, path))
                throw Failure("the report '{}' would overwrite a file of the suite", path);
        }
    }
    if (needs_toolchain) {
        require_tool("yasm", "yasm");
        require_tool("ld", "binutils");
    }
}

} // namespace
} // namespace test

int test_command(const Options& options) {
    const std::vector<test::Program> programs = test::find_programs(options);
    test::check_call(programs, options);
    std::vector<test::Verdict> verdicts = test::Schedule(programs, options).run();
    if (options.test.bless) {
        for (const std::string& path : test::bless(verdicts, options.test))
            print_output(fmt::format("blessed {}\n", path));
        for (const test::Verdict& verdict : verdicts)
            print_output(test::describe_faults(verdict, wants_colour(StandardStream::Output)));
    }
    print_output(test::summary(verdicts));
    if (!options.test.junit.empty())
        write_file(options.test.junit, test::junit_report(verdicts));
    const bool all_passed = std::all_of(verdicts.begin(), verdicts.end(),
                                        [](const test::Verdict& one) { return one.passed(); });
    return all_passed ? success_status : errors_status;
}

} // namespace polyc::driver
