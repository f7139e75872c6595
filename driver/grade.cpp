// `polyc grade`: marks a class's compilers by a suite, and writes the marks.
#include "driver/commands.hpp"
#include "driver/compiler_flags.hpp"
#include "support/wording.hpp"
#include "system/terminal.hpp"
#include "tools/grading/reports.hpp"
#include "tools/suites/report.hpp"
#include "tools/suites/screening.hpp"

#include <unistd.h>

#include <filesystem>

namespace polyc::driver {
namespace {

namespace fs = std::filesystem;
using grading::Marks;

constexpr std::size_t default_memory_limit = 2048; // MiB.

/// Where the submissions are, and where the marks go. A path that was not given is empty.
struct Places {
    std::string submissions;
    std::string submission;
    std::string csv;
    std::string html;
    std::string gradescope;
    bool semicolons = false;
};

Flag path_flag(std::string_view name, std::string_view value, std::string_view help,
               std::string& target) {
    return {name, value, help, [&](Value path) { target = not_empty(path); }};
}

Flags place_flags(Places& places) {
    return {
        path_flag("--submissions", "DIR", "Mark each folder in this one", places.submissions),
        path_flag("--submission", "DIR", "Mark just this folder", places.submission),
        path_flag("--csv", "FILE", "Write the marks for a spreadsheet", places.csv),
        switch_flag("--semicolons", "Write the CSV with semicolons and decimal commas",
                    places.semicolons),
        path_flag("--html", "FILE", "Write a page with the marks and the failures", places.html),
        path_flag("--gradescope", "DIR", "Write a results.json for each submission",
                  places.gradescope),
    };
}

Flags marking_flags(grading::Settings& settings) {
    std::size_t& memory = settings.suite.compiler.memory_limit;
    memory = default_memory_limit << 20;
    return {
        {"--build", "COMMAND", "Run this first in each submission",
         [&](Value command) { settings.build = not_empty(command); }},
        {"--build-timeout", "SECONDS", "The time limit of each build (300)",
         [&](Value seconds) { settings.build_timeout = number<double>(seconds, 0.001, 1e6); }},
        {"--budget", "SECONDS", "Start no more of a submission's tests after this long",
         [&](Value seconds) { settings.budget = number<double>(seconds, 0.001, 1e6); }},
        {"--max-memory", "MIB", "The memory limit of each build, compilation and run (2048)",
         [&](Value size) { memory = number<std::size_t>(size, 1, 1 << 24) << 20; }},
    };
}

void require_writable_folder(const fs::path& folder, const std::string& output) {
    const fs::path place = folder.empty() ? "." : folder;
    if (!fs::is_directory(place) || access(place.c_str(), W_OK) != 0) {
        throw Failure("cannot write '{}': '{}' is not a folder that can be written in", output,
                      place.string());
    }
}

/// Marking may take an hour, so what would stop the marks from being written is found first.
void check_outputs(const Places& places, const suites::Suite& suite, const std::string& folder) {
    if (!places.csv.empty() &&
        fs::path(places.csv).lexically_normal() == fs::path(places.html).lexically_normal())
        throw Failure("--csv and --html name the same file");
    for (const std::string& file : {places.csv, places.html}) {
        if (file.empty() || file == standard_stream)
            continue;
        suites::refuse_to_overwrite(suite, file);
        if (would_overwrite(file, fs::path(folder) / grading::scheme_file))
            throw Failure("the report '{}' would overwrite a file of the suite", file);
        if (fs::is_directory(file) || (file_exists(file) && access(file.c_str(), W_OK) != 0))
            throw Failure("cannot write '{}': it is a folder, or is protected", file);
        if (!file_exists(file))
            require_writable_folder(fs::path(file).parent_path(), file);
    }
    if (!places.gradescope.empty()) {
        fs::path existing = places.gradescope;
        while (!existing.empty() && !file_exists(existing))
            existing = existing.parent_path();
        require_writable_folder(existing, places.gradescope);
    }
}

std::vector<grading::Submission> list_submissions(const Places& places, const std::string& suite,
                                                  const std::string& keep) {
    if (!places.submission.empty())
        return {grading::submission_in(places.submission)};
    const std::array others = {suite, keep, places.gradescope, places.csv, places.html};
    grading::Inbox inbox = grading::find_submissions(places.submissions, others);
    for (const std::string& name : inbox.loose_files)
        print_error(
            fmt::format("polyc: warning: '{}' is not a folder, so it has no marks\n", name));
    return std::move(inbox.submissions);
}

/// Settles which tests count, and what each must print.
void screen(suites::Suite& suite, const suites::Settings& settings) {
    const InterruptsHeld held;
    StatusLine status;
    status.show("Checking the suite");
    if (settings.strict)
        suites::skip_undefined_programs(suite.tests, settings);
    suites::supply_expectations(suite.tests, settings);
}

std::vector<Marks> mark_and_show(std::span<const grading::Submission> submissions,
                                 const suites::Suite& suite, const grading::Scheme& scheme,
                                 const grading::Settings& settings) {
    const InterruptsHeld held; // Ctrl-C waits until the progress bar is erased.
    StatusLine status;
    return grading::mark(submissions, suite, scheme, settings, [&](const grading::Progress& now) {
        status.show_progress(
            now.finished_tests, submissions.size() * scheme.items.size(),
            fmt::format("tests, {} of {} marked", now.finished_submissions, submissions.size()));
    });
}

/// Each file appears whole, and Ctrl-C waits until all have.
void write_marks(const Places& places, const std::string& title, const grading::Scheme& scheme,
                 std::span<const Marks> marks) {
    const InterruptsHeld held;
    if (!places.csv.empty()) {
        write_file(places.csv, grading::class_csv(scheme, marks,
                                                  places.semicolons ? grading::CsvStyle::Semicolons
                                                                    : grading::CsvStyle::Commas));
    }
    if (!places.html.empty())
        write_file(places.html, grading::class_page(title, scheme, marks));
    if (places.gradescope.empty())
        return;
    for (const Marks& one : marks) {
        fs::path folder = places.gradescope;
        if (places.submission.empty())
            folder /= fs::path(one.submission.folder).filename();
        std::error_code ignored; // Writing the file will say what is wrong.
        fs::create_directories(folder, ignored);
        write_file(folder / "results.json", grading::gradescope_results(scheme, one));
    }
}

int grade(CommandLine& line) {
    suites::Selection selection;
    grading::Settings settings;
    Places places;
    Flags compiler = compiler_flags(settings.suite.compiler, line.polyc);
    compiler[0] = required(compiler[0]);
    if (!line.parse(compiler + place_flags(places) + marking_flags(settings) +
                    suite_flags(selection, settings.suite, line.polyc)))
        return success_status;
    if (line.files.size() != 1 || !fs::is_directory(line.files[0]))
        throw Failure("name one folder of tests to mark by");
    if (places.submissions.empty() == places.submission.empty())
        throw Failure("give either --submissions with a class's folder, or --submission with one");
    check_compiler_flags(settings.suite.compiler);

    const std::string& folder = line.files[0];
    selection.paths = {folder};
    selection.includes_vm_code = false;
    suites::Suite suite = suites::find_suite(selection, line.polyc.languages);
    check_outputs(places, suite, folder);
    const auto submissions = list_submissions(places, folder, settings.suite.keep);
    screen(suite, settings.suite);
    const grading::Scheme scheme = grading::read_scheme(folder, suite, line.polyc.languages);

    // A report on standard output has that stream to itself.
    const auto print = places.csv == standard_stream || places.html == standard_stream
                           ? print_error
                           : print_output;
    for (const grading::Item& item : scheme.skipped)
        print(suites::describe_skip(*item.test));
    if (scheme.items.empty())
        throw Failure("every test was skipped, so there is nothing to mark by");
    const std::vector<Marks> marks = mark_and_show(submissions, suite, scheme, settings);
    write_marks(places, grading::submission_in(folder).name, scheme, marks);
    print(grading::class_table(scheme, marks));
    return success_status;
}

} // namespace

const Command grade_command = {
    .name = "grade",
    .operands = Operands::Paths,
    .summary = "Mark a class's compilers by a suite",
    .examples = "  polyc grade suite --submissions class --build make --produces asm \\\n"
                "      --compiler './gr8 --target asm {source}' --csv marks.csv --html marks.html",
    .run = grade,
};

} // namespace polyc::driver
