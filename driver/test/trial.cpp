#include "driver/test/trial.hpp"

#include "driver/commands.hpp"
#include "driver/toolchain.hpp"
#include "support/words.hpp"
#include "system/file.hpp"

#include <cerrno>
#include <filesystem>

namespace polyc::driver::test {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

/// Beyond the size of the expected output.
constexpr std::size_t output_allowance = 16 << 20;

Words operator+(Words first, const Words& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

/// A path that no command takes for an option.
std::string as_operand(const std::string& path) {
    return path.starts_with('-') ? "./" + path : path;
}

/// Replaces `{source}` and `{output}` in a shell command. `fill` is told which quote is open there.
template <class Fill>
std::string fill_in(std::string_view command, Fill fill) {
    std::string filled;
    char quote = '\0';
    while (!command.empty()) {
        std::size_t length = command[0] == '\\' && quote != '\'' ? 2 : 1;
        if (command.starts_with("{source}") || command.starts_with("{output}")) {
            filled += fill(command[1] == 's', quote);
            length = std::string_view("{source}").size();
        } else {
            if (command[0] == quote)
                quote = '\0';
            else if (quote == '\0' && (command[0] == '\'' || command[0] == '"'))
                quote = command[0];
            filled += command.substr(0, length);
        }
        command.remove_prefix(std::min(length, command.size()));
    }
    return filled;
}

/// Puts `word` where `quote` is open, outside it, so that it keeps its own quoting.
std::string outside(char quote, const std::string& word) {
    return quote == '\0' ? word : quote + word + quote;
}

class Runner {
public:
    Runner(const Program& program, const Options& options, const std::string& scratch)
        : program_(program), options_(options), folder_(scratch) {}

    void with_polyc(Trial& trial) const {
        const Words flags = flags_for(trial.setting);
        if (program_.must_be_refused) {
            seek_refusal(trial, flags);
            return;
        }
        const Words tail = program_.arguments.empty() ? Words() : Words{"--"} + program_.arguments;
        trial.command = typed(Words{"run"} + flags) +
                        (tail.empty() ? "" : " " + quote_words(tail)) + redirection();
        trial.completion = polyc(Words{"run"} + flags, tail);
        // The statuses that polyc fails with are ones that a program may exit with too.
        const Completion& done = trial.completion;
        const bool is_doubtful =
            (done.exited_with(errors_status) || done.exited_with(failure_status)) &&
            done.output.empty() && !done.errors.empty();
        trial.compiled = !is_doubtful || (!done.errors.starts_with("polyc: error: ") &&
                                          polyc(Words{"run", "--dry-run"} + flags).exited_with(0));
    }

    void with_other_compiler(Trial& trial) const {
        const std::string executable = folder_ / "program";
        trial.command = fill_in(options_.test.compiler, [&](bool is_source, char quote) {
            return outside(quote,
                           is_source ? quote_words(Words{as_operand(program_.path)}) : "./a.out");
        });
        trial.completion = compile_with_other(executable);
        trial.compiled = trial.completion.exited_with(0);
        if (!trial.compiled || program_.must_be_refused)
            return;
        trial.command +=
            " && " + quote_words(Words{"./a.out"} + program_.arguments) + redirection();
        trial.completion = run_process(limited(Words{executable} + program_.arguments));
        if (trial.completion.ending == Ending::NotStarted && trial.completion.status == ENOEXEC) {
            // An i386 program that the kernel refuses, or a script with no `#!` line.
            const bool is_elf = read_file(executable, 4).starts_with("\177ELF");
            trial.completion = run_process(limited(
                Words{is_elf ? require_emulator() : "/bin/sh", executable} + program_.arguments));
        }
    }

private:
    Words flags_for(const Setting& setting) const {
        Words flags;
        if (!program_.must_be_refused && !is_vm_code(*program_.language))
            flags = {"--backend", std::string(setting.column())};
        if (setting.level)
            flags.push_back(fmt::format("-O{}", *setting.level));
        if (options_.languages.of_file(program_.path) != program_.language)
            flags = flags + Words{"--lang", std::string(program_.language->name)};
        if (is_vm_code(*program_.language) && options_.dialect == vm::Dialect::Vms)
            flags = flags + Words{"--dialect", "vms"};
        if (options_.strict)
            flags.emplace_back("--strict");
        if (options_.passes.verify)
            flags.emplace_back("--verify");
        return flags;
    }

    /// The linker may refuse it too, but not merely for being a module without a main function.
    void seek_refusal(Trial& trial, const Words& flags) const {
        trial.command = typed(Words{"check"} + flags);
        trial.completion = polyc(Words{"check"} + flags);
        if (trial.completion.exited_with(0) && !is_vm_code(*program_.language)) {
            Completion linked = polyc(Words{"run", "--dry-run", "--backend", "ir"} + flags);
            if (linked.errors.find(name_of(Code::MissingMain)) == std::string::npos)
                trial.completion = std::move(linked);
        }
        trial.compiled = trial.completion.exited_with(0);
    }

    /// The shell gets the names as parameters, never as text to parse. Text within quotes may be
    /// meant for a second shell, so there `{source}` is a copy with a harmless name.
    Completion compile_with_other(const std::string& executable) const {
        const std::string copy =
            folder_ / fmt::format("source{}", program_.language->extensions[0]);
        const std::string script = fill_in(options_.test.compiler, [&](bool is_source, char quote) {
            if (is_source && quote != '\0')
                fs::copy_file(program_.path, copy, fs::copy_options::skip_existing);
            return outside(quote, !is_source ? "\"$3\"" : quote != '\0' ? "\"$2\"" : "\"$1\"");
        });
        Process process =
            limited({"/bin/sh", "-c", script, "sh", as_operand(program_.path), copy, executable});
        process.folder.clear();
        process.input.clear();
        return run_process(process);
    }

    Process limited(Words arguments) const {
        return {.arguments = std::move(arguments),
                .input = program_.input,
                .folder = folder_.path(),
                .environment = {"TMPDIR=" + folder_.path()},
                .time_limit = std::chrono::duration<double>(options_.test.timeout),
                .output_limit = output_allowance + (program_.output ? program_.output->size() : 0)};
    }

    Completion polyc(const Words& head, const Words& tail = {}) const {
        return run_process(
            limited(Words{options_.executable} + head + Words{fs::absolute(program_.path)} + tail));
    }

    std::string typed(const Words& head) const {
        return quote_words(Words{options_.called_as} + head + Words{as_operand(program_.path)});
    }

    std::string redirection() const {
        return " < " +
               quote_words(Words{program_.input_path.empty() ? "/dev/null" : program_.input_path});
    }

    const Program& program_;
    const Options& options_;
    TemporaryFolder folder_;
};

} // namespace

std::string Setting::label() const {
    return level ? fmt::format("{} -O{}", column(), *level) : std::string(column());
}

std::vector<Setting> settings_for(const Program& program, const Options& options) {
    const TestOptions& test = options.test;
    const auto at_level = [](Backend backend, int level) {
        return backend == Backend::Ir ? Setting{backend, {}} : Setting{backend, level};
    };
    if (!test.compiler.empty()) {
        if (program.must_be_refused || (program.output && !test.bless))
            return {Setting()};
        // With no expected output, polyc's own stands in for it.
        return {at_level(test.backends.back(), test.levels.back()), Setting()};
    }
    if (program.must_be_refused || is_vm_code(*program.language))
        return {{Backend::Vm, {}}};
    std::vector<Setting> settings;
    for (const Backend backend : test.backends) {
        // The interpreter runs no passes, so once is enough.
        const std::size_t count = backend == Backend::Ir ? 1 : test.levels.size();
        for (std::size_t index = 0; index < count; ++index)
            settings.push_back(at_level(backend, test.levels[index]));
    }
    return settings;
}

Trial run_trial(const Program& program, const Setting& setting, const Options& options,
                const std::string& scratch) {
    const auto start = std::chrono::steady_clock::now();
    Trial trial{setting};
    const Runner runner(program, options, scratch);
    if (setting.backend)
        runner.with_polyc(trial);
    else
        runner.with_other_compiler(trial);
    trial.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return trial;
}

} // namespace polyc::driver::test
