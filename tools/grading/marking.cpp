#include "tools/grading/marking.hpp"

#include "support/failure.hpp"
#include "tools/suites/difference.hpp"
#include "tools/suites/refusals.hpp"
#include "tools/suites/workers.hpp"

#include <algorithm>
#include <filesystem>
#include <mutex>
#include <set>

namespace polyc::grading {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;
using suites::Verdict;

/// Marks one submission.
class Marker {
public:
    Marker(const Submission& submission, const Settings& settings, const TemporaryFolder& scratch)
        : settings_(settings), own_(settings.suite), scratch_(scratch), marks_{submission} {
        own_.compiler.folder = submission.folder;
        if (!own_.keep.empty())
            own_.keep = fs::path(own_.keep) / submission.name;
    }

    Marks run(const suites::Suite& suite, const Scheme& scheme,
              const std::function<void()>& after_test) {
        build();
        const Clock::time_point start = Clock::now();
        std::vector<Verdict> verdicts;
        for (const Item& item : scheme.items) {
            if (is_interrupted())
                throw Failure("interrupted");
            check_budget(Clock::now() - start);
            verdicts.push_back(try_test(*item.test));
            after_test();
        }
        suites::discount_refusals(verdicts, suite.controls, own_, scratch_.path());
        for (std::size_t index = 0; index < verdicts.size(); ++index)
            record(verdicts[index], scheme.items[index]);
        return std::move(marks_);
    }

private:
    void build() {
        if (settings_.build.empty())
            return;
        const TemporaryFolder folder(scratch_.path());
        Process process =
            suites::limited_process(own_.compiler, {"/bin/sh", "-c", settings_.build}, folder);
        process.folder = marks_.submission.folder;
        process.time_limit = std::chrono::duration<double>(settings_.build_timeout);
        const Completion done = run_process(process);
        if (done.exited_with(0))
            return;
        marks_.problem = "the build " + describe_ending(done);
        marks_.build_messages =
            suites::first_and_last_lines(done.output) + suites::first_and_last_lines(done.errors);
    }

    void check_budget(std::chrono::duration<double> spent) {
        if (marks_.problem.empty() && settings_.budget && spent.count() > *settings_.budget)
            marks_.problem = fmt::format("the tests used up the budget of {} s", *settings_.budget);
    }

    Verdict try_test(const suites::TestCase& test) {
        if (!marks_.problem.empty())
            return {&test, {}, {{{}, "not run: " + marks_.problem}}, 0, {}};
        if (folder_ == nullptr || !folder_->clear())
            folder_ = std::make_shared<TemporaryFolder>(scratch_.path());
        const suites::Trial trial = suites::try_other_compiler(test, own_, folder_);
        Verdict verdict = suites::judge(test, {&trial, 1}, own_);
        if (!verdict.passed() && !is_interrupted())
            suites::keep_files(trial);
        return verdict;
    }

    void record(Verdict& verdict, const Item& item) {
        std::optional<suites::Fault>& fault = marks_.faults.emplace_back();
        if (verdict.passed()) {
            ++marks_.passed;
            marks_.score += item.points;
        } else {
            fault = std::move(verdict.faults[0]);
        }
    }

    const Settings& settings_;
    suites::Settings own_; ///< The suite's settings, for this submission.
    const TemporaryFolder& scratch_;
    std::shared_ptr<const TemporaryFolder> folder_; ///< Each test works here in turn.
    Marks marks_;
};

} // namespace

Submission submission_in(const std::string& folder) {
    if (!fs::is_directory(folder))
        throw Failure("there is no folder '{}'", folder);
    const fs::path whole = fs::absolute(fs::path(folder) / "").lexically_normal().parent_path();
    return {readable_name(whole.filename()), folder};
}

Inbox find_submissions(const std::string& folder, std::span<const std::string> others) {
    std::error_code error;
    const std::set<fs::directory_entry> entries(fs::directory_iterator(folder, error), {});
    if (error)
        throw Failure("cannot read '{}': {}", folder, error.message());
    Inbox inbox;
    for (const fs::directory_entry& entry : entries) {
        const std::string name = entry.path().filename();
        const bool is_other = std::any_of(others.begin(), others.end(), [&](const auto& other) {
            return fs::equivalent(entry, other, error);
        });
        // Archives from a Mac have a folder of this name beside their contents.
        if (name.starts_with('.') || name == "__MACOSX" || is_other)
            continue;
        if (entry.is_directory(error))
            inbox.submissions.push_back({readable_name(name), entry.path()});
        else
            inbox.loose_files.push_back(readable_name(name));
    }
    if (inbox.submissions.empty())
        throw Failure("'{}' has no submissions: each must be a folder in it", folder);
    return inbox;
}

std::vector<Marks> mark(std::span<const Submission> submissions, const suites::Suite& suite,
                        const Scheme& scheme, const Settings& settings,
                        const std::function<void(const Progress&)>& on_progress) {
    const TemporaryFolder scratch;
    const OrphanReaper reaper;
    std::mutex mutex;
    Progress progress;
    const auto count = [&](std::size_t& counter) {
        const std::lock_guard lock(mutex);
        ++counter;
        on_progress(progress);
    };

    on_progress(progress);
    std::vector<Marks> marks(submissions.size());
    suites::run_jobs(submissions.size(), settings.suite.jobs, [&](std::size_t index) {
        const TemporaryFolder own(scratch.path());
        marks[index] = Marker(submissions[index], settings, own).run(suite, scheme, [&] {
            count(progress.finished_tests);
        });
        // What this submission left running must not slow down the others. Its processes are known
        // by their $TMPDIR, which is inside its own folder.
        reaper.end_those_with(own / "");
        count(progress.finished_submissions);
    });
    return marks;
}

} // namespace polyc::grading
