#include "tools/suites/trial.hpp"

#include "support/exit_status.hpp"
#include "support/failure.hpp"
#include "support/words.hpp"
#include "system/file.hpp"
#include "tools/suites/command_template.hpp"
#include "tools/suites/reproduction.hpp"

#include <filesystem>

namespace polyc::suites {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

Words operator+(Words first, const Words& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

std::size_t output_limit_of(const TestCase& test) {
    return output_allowance + (test.output ? test.output->size() : 0);
}

/// A folder inside `keep` that is named as the test is, wherever the test's path leads.
std::string folder_for(const TestCase& test, const std::string& keep) {
    fs::path folder = keep;
    for (const fs::path& part : fs::path(test.path).lexically_normal().relative_path()) {
        if (part != "..")
            folder /= part;
    }
    return folder;
}

/// Carries out one trial of polyc itself, in a temporary folder of its own.
class Runner {
public:
    Runner(const TestCase& test, const Settings& settings, const std::string& scratch)
        : test_(test), settings_(settings), folder_(scratch) {}

    void run(Trial& trial) const {
        const Words flags = flags_for(trial.configuration);
        if (test_.must_be_refused) {
            seek_refusal(trial, flags);
            return;
        }
        const Words tail = test_.arguments.empty() ? Words() : Words{"--"} + test_.arguments;
        trial.command = typed(Words{"run"} + flags) +
                        (tail.empty() ? "" : " " + quote_words(tail)) + redirection();
        trial.completion = polyc(Words{"run"} + flags, tail);
        // A program may exit with the same statuses that polyc fails with. When in doubt, compile
        // it again without running it.
        const Completion& done = trial.completion;
        const bool is_doubtful =
            (done.exited_with(errors_status) || done.exited_with(failure_status)) &&
            done.output.empty() && !done.errors.empty();
        trial.compiled = !is_doubtful || (!done.errors.starts_with("polyc: error: ") &&
                                          polyc(Words{"run", "--dry-run"} + flags).exited_with(0));
    }

private:
    Words flags_for(const Configuration& configuration) const {
        Words flags;
        if (!test_.must_be_refused && !is_vm_code(*test_.language))
            flags = {"--backend", std::string(configuration.column())};
        if (configuration.level)
            flags.push_back(fmt::format("-O{}", *configuration.level));
        if (test_.has_foreign_extension)
            flags = flags + Words{"--lang", std::string(test_.language->name)};
        if (is_vm_code(*test_.language) && settings_.compiler.dialect == vm::Dialect::Vms)
            flags = flags + Words{"--dialect", "vms"};
        if (settings_.strict)
            flags.emplace_back("--strict");
        if (settings_.verify)
            flags.emplace_back("--verify");
        if (settings_.check && !test_.must_be_refused && !is_vm_code(*test_.language) &&
            configuration.column() != name_of(Backend::Vm))
            flags.emplace_back("--check");
        const bool is_native_trial = configuration.column().starts_with(name_of(Backend::X86));
        if (settings_.assembler == toolchain::Assembler::Yasm && is_native_trial)
            flags = flags + Words{"--assembler", "yasm"};
        if (settings_.cpu && is_native_trial)
            flags = flags + Words{"--cpu", std::string(name_of(*settings_.cpu))};
        return flags;
    }

    /// Checks a program that must be refused, and links it if that finds nothing. A missing main
    /// function does not count as a refusal.
    void seek_refusal(Trial& trial, const Words& flags) const {
        trial.command = typed(Words{"check"} + flags);
        trial.completion = polyc(Words{"check"} + flags);
        if (trial.completion.exited_with(0) && !is_vm_code(*test_.language)) {
            Completion linked = polyc(Words{"run", "--dry-run", "--backend", "ir"} + flags);
            if (linked.errors.find(name_of(Code::MissingMain)) == std::string::npos)
                trial.completion = std::move(linked);
        }
        trial.compiled = trial.completion.exited_with(0);
    }

    Completion polyc(const Words& head, const Words& tail = {}) const {
        Process process = limited_process(
            settings_.compiler,
            Words{settings_.polyc_path} + head + Words{fs::absolute(test_.path)} + tail, folder_);
        process.input = test_.input;
        process.output_limit = output_limit_of(test_);
        return run_process(process);
    }

    std::string typed(const Words& head) const {
        return quote_words(Words{settings_.polyc_name} + head + Words{as_operand(test_.path)});
    }

    std::string redirection() const {
        return " < " +
               quote_words(Words{test_.input_path.empty() ? "/dev/null" : test_.input_path});
    }

    const TestCase& test_;
    const Settings& settings_;
    TemporaryFolder folder_;
};

} // namespace

std::string Configuration::label() const {
    return level ? fmt::format("{} -O{}", column(), *level) : std::string(column());
}

Sample sample_of(const TestCase& test, const Settings& settings) {
    const TestedCompiler& compiler = settings.compiler;
    // A script that makes an executable by itself may need other files from beside the source.
    const bool works_in_place = compiler.produces == Product::Executable &&
                                compiler.folder.empty() && marks_in(compiler.command).output;
    return {.path = test.path,
            .source = test.source,
            .input = test.input,
            .arguments = test.arguments,
            .is_run = !test.must_be_refused,
            .is_copied = !works_in_place,
            .output_limit = output_limit_of(test),
            .extension = test.language->extensions[0],
            .kept_in = settings.keep.empty() ? "" : folder_for(test, settings.keep)};
}

std::vector<Configuration> configurations_for(const TestCase& test, const Settings& settings) {
    const auto at_level = [](Backend backend, int level) {
        return backend == Backend::Ir ? Configuration{backend, {}} : Configuration{backend, level};
    };
    if (!test.skipped.empty())
        return {};
    if (settings.has_other_compiler()) {
        if (test.must_be_refused || (test.output && !settings.bless))
            return {Configuration()};
        // With no expected output, polyc's own stands in for it.
        return {at_level(settings.backends.back(), settings.levels.back()), Configuration()};
    }
    if (test.must_be_refused || is_vm_code(*test.language))
        return {{Backend::Vm, {}}};
    std::vector<Configuration> configurations;
    for (const Backend backend : settings.backends) {
        // The interpreter runs no passes, so once is enough.
        const std::size_t count = backend == Backend::Ir ? 1 : settings.levels.size();
        for (std::size_t index = 0; index < count; ++index)
            configurations.push_back(at_level(backend, settings.levels[index]));
    }
    return configurations;
}

Trial try_other_compiler(const TestCase& test, const Settings& settings,
                         std::shared_ptr<const TemporaryFolder> folder) {
    const Sample sample = sample_of(test, settings);
    Attempt attempt = make_attempt(settings.compiler, sample, *folder);
    Trial trial{Configuration()};
    const bool is_plainly_right = !settings.bless && attempt.ran() &&
                                  attempt.completion.exited_with(test.status.value_or(0)) &&
                                  attempt.completion.output == test.output;
    if (!is_plainly_right) // Most trials are, and no report will show their command.
        trial.command = reproduction(test, sample, attempt, settings.compiler, settings.polyc_name);
    trial.compiled = attempt.was_accepted();
    trial.completion = std::move(attempt.completion);
    if (attempt.stage == Stage::Compiling)
        trial.completion.errors.clear(); // The messages have them.
    trial.problem = std::move(attempt.problem);
    trial.messages = std::move(attempt.messages);
    if (!sample.kept_in.empty()) {
        trial.files = std::move(folder);
        trial.kept_in = sample.kept_in;
    }
    return trial;
}

Trial run_trial(const TestCase& test, const Configuration& configuration, const Settings& settings,
                const std::string& scratch) {
    const auto start = std::chrono::steady_clock::now();
    Trial trial{configuration};
    if (configuration.backend)
        Runner(test, settings, scratch).run(trial);
    else
        trial = try_other_compiler(test, settings, std::make_shared<TemporaryFolder>(scratch));
    trial.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return trial;
}

void keep_files(const Trial& trial) {
    if (trial.files == nullptr)
        return;
    const fs::path folder = trial.kept_in;
    std::error_code error;
    fs::create_directories(folder, error);
    const std::string printed = trial.compiled ? trial.completion.output : "";
    if (!create_file(folder / "compiler.txt", trial.messages) ||
        !create_file(folder / "output.txt", printed) ||
        !create_file(folder / "errors.txt", trial.completion.errors))
        throw Failure("cannot keep files in '{}'", folder.string());
    for (const fs::directory_entry& entry : fs::directory_iterator(trial.files->path(), error)) {
        if (entry.is_regular_file(error)) {
            fs::copy_file(entry, folder / entry.path().filename(),
                          fs::copy_options::overwrite_existing, error);
        }
    }
}

} // namespace polyc::suites
