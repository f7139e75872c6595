#include "tools/suites/trial.hpp"

#include "support/exit_status.hpp"
#include "support/words.hpp"
#include "system/file.hpp"
#include "tools/suites/command_template.hpp"

#include <cerrno>
#include <filesystem>

namespace polyc::suites {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

/// A program is stopped when it has printed this much more than its expected output.
constexpr std::size_t output_allowance = 16 << 20;

Words operator+(Words first, const Words& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

/// Writes a path so that no command takes it for an option.
std::string as_operand(const std::string& path) {
    return path.starts_with('-') ? "./" + path : path;
}

/// Carries out one trial, in a temporary folder of its own.
class Runner {
public:
    Runner(const TestCase& test, const Settings& settings, const std::string& scratch)
        : test_(test), settings_(settings), folder_(scratch) {}

    void with_polyc(Trial& trial) const {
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

    void with_other_compiler(Trial& trial) const {
        const std::string executable = folder_ / "program";
        const std::string source = quote_words(Words{as_operand(test_.path)});
        trial.command = fill_in(settings_.compiler, {source, source, "./a.out"});
        trial.completion = compile_with_other(executable);
        trial.compiled = trial.completion.exited_with(0);
        if (!trial.compiled || test_.must_be_refused)
            return;
        trial.command += " && " + quote_words(Words{"./a.out"} + test_.arguments) + redirection();
        trial.completion = run_process(limited(Words{executable} + test_.arguments));
        if (trial.completion.ending == Ending::NotStarted && trial.completion.status == ENOEXEC) {
            // An i386 program that the kernel refuses, or a script with no `#!` line.
            const bool is_elf = read_file(executable, 4).starts_with("\177ELF");
            trial.completion = run_process(limited(
                Words{is_elf ? require_emulator() : "/bin/sh", executable} + test_.arguments));
        }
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
        if (is_vm_code(*test_.language) && settings_.dialect == vm::Dialect::Vms)
            flags = flags + Words{"--dialect", "vms"};
        if (settings_.strict)
            flags.emplace_back("--strict");
        if (settings_.verify)
            flags.emplace_back("--verify");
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

    /// The shell gets the names as parameters, never as text to parse. Text within quotes may be
    /// meant for a second shell, so there `{source}` is a copy with a harmless name.
    Completion compile_with_other(const std::string& executable) const {
        const std::string copy = folder_ / fmt::format("source{}", test_.language->extensions[0]);
        const std::string script = fill_in(settings_.compiler, {R"("$1")", R"("$2")", R"("$3")"});
        if (has_source_within_quotes(settings_.compiler))
            fs::copy_file(test_.path, copy);
        Process process =
            limited({"/bin/sh", "-c", script, "sh", as_operand(test_.path), copy, executable});
        process.folder.clear();
        process.input.clear();
        return run_process(process);
    }

    Process limited(Words arguments) const {
        return {.arguments = std::move(arguments),
                .input = test_.input,
                .folder = folder_.path(),
                .environment = {"TMPDIR=" + folder_.path()},
                .time_limit = std::chrono::duration<double>(settings_.timeout),
                .output_limit = output_allowance + (test_.output ? test_.output->size() : 0)};
    }

    Completion polyc(const Words& head, const Words& tail = {}) const {
        return run_process(
            limited(Words{settings_.polyc_path} + head + Words{fs::absolute(test_.path)} + tail));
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

std::vector<Configuration> configurations_for(const TestCase& test, const Settings& settings) {
    const auto at_level = [](Backend backend, int level) {
        return backend == Backend::Ir ? Configuration{backend, {}} : Configuration{backend, level};
    };
    if (!settings.compiler.empty()) {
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

Trial run_trial(const TestCase& test, const Configuration& configuration, const Settings& settings,
                const std::string& scratch) {
    const auto start = std::chrono::steady_clock::now();
    Trial trial{configuration};
    const Runner runner(test, settings, scratch);
    if (configuration.backend)
        runner.with_polyc(trial);
    else
        runner.with_other_compiler(trial);
    trial.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return trial;
}

} // namespace polyc::suites
