#include "tools/suites/schedule.hpp"

#include "tools/suites/refusals.hpp"
#include "tools/suites/workers.hpp"

#include <mutex>

namespace polyc::suites {
namespace {

/// Hands out trials to threads, and reports tests in order as they are decided.
class Schedule {
public:
    Schedule(const Suite& suite, const Settings& settings, const Observer& observer)
        : suite_(suite), settings_(settings), observer_(observer), trials_(suite.tests.size()),
          verdicts_(suite.tests.size()) {
        for (std::size_t test = 0; test < suite.tests.size(); ++test) {
            verdicts_[test].test = &suite.tests[test];
            for (const Configuration& configuration :
                 configurations_for(suite.tests[test], settings)) {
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
        report_decided();
        run_jobs(jobs_.size(), settings_.jobs,
                 [&](std::size_t number) { work(jobs_[number], scratch.path()); });
        if (settings_.has_other_compiler()) {
            for (const Verdict* verdict :
                 discount_refusals(verdicts_, suite_.controls, settings_, scratch.path()))
                report(*verdict);
        }
        return std::move(verdicts_);
    }

private:
    struct Job {
        std::size_t test;
        std::size_t trial;
    };

    void work(Job job, const std::string& scratch) {
        Trial& trial = trials_[job.test][job.trial];
        trial = run_trial(suite_.tests[job.test], trial.configuration, settings_, scratch);
        if (!is_interrupted())
            finish(job.test);
    }

    void finish(std::size_t test) {
        const std::lock_guard lock(mutex_);
        ++finished_;
        if (--unfinished_[test] == 0) {
            verdicts_[test] = judge(suite_.tests[test], trials_[test], settings_);
            if (!verdicts_[test].passed()) {
                ++failed_;
                keep_files(trials_[test].back());
            }
            trials_[test].clear(); // Outputs can be large.
        }
        report_decided();
        if (observer_.on_progress)
            observer_.on_progress({finished_, jobs_.size(), failed_});
    }

    void report_decided() {
        for (; reported_ < verdicts_.size() && unfinished_[reported_] == 0; ++reported_)
            report(verdicts_[reported_]);
    }

    void report(const Verdict& verdict) const {
        if (observer_.on_verdict)
            observer_.on_verdict(verdict);
    }

    const Suite& suite_;
    const Settings& settings_;
    const Observer& observer_;
    std::vector<Job> jobs_;
    std::vector<std::vector<Trial>> trials_; ///< Each belongs to its thread until it finishes.

    std::mutex mutex_;                    ///< Guards all that follows.
    std::vector<std::size_t> unfinished_; ///< For each test, how many trials are left.
    std::vector<Verdict> verdicts_;
    std::size_t finished_ = 0;
    std::size_t reported_ = 0;
    std::size_t failed_ = 0;
};

/// Says once, before the work, what would otherwise fail every test.
void check_settings(std::span<const TestCase> tests, const Settings& settings) {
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

std::vector<Verdict> run_suite(const Suite& suite, const Settings& settings,
                               const Observer& observer) {
    check_settings(suite.tests, settings);
    return Schedule(suite, settings, observer).run();
}

} // namespace polyc::suites
