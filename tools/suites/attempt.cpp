#include "tools/suites/attempt.hpp"

#include "support/failure.hpp"
#include "support/source.hpp"
#include "support/wording.hpp"
#include "tools/suites/assembly.hpp"
#include "tools/suites/command_template.hpp"
#include "tools/suites/hosted_vm.hpp"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <set>

namespace polyc::suites {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

/// No product is this large, so a file that grows past it comes from an endless loop.
constexpr std::size_t largest_file = 256 << 20;

constexpr std::array<std::string_view, 3> product_nouns = {"executable", "assembly", "VM code"};

void replace_all(std::string& text, std::string_view old, std::string_view replacement) {
    std::string changed;
    std::size_t done = 0;
    for (std::size_t at = 0; (at = text.find(old, done)) != std::string::npos;
         done = at + old.size())
        changed.append(text, done, at - done).append(replacement);
    text.replace(0, done, changed);
}

bool is_regular(const std::string& path) {
    std::error_code ignored;
    return fs::is_regular_file(path, ignored);
}

bool looks_like(Product product, const std::string& path) {
    const std::string extension = lower_case(extension_of(path));
    switch (product) {
    case Product::Assembly: return extension == ".asm" || extension == ".s" || extension == ".nasm";
    case Product::VmCode: return extension == ".vm" || extension == ".ewvm";
    case Product::Executable: break;
    }
    return access(path.c_str(), X_OK) == 0;
}

/// Takes one sample through the stages. Each step returns whether the next may follow.
class Stages {
public:
    Stages(const TestedCompiler& compiler, const Sample& sample, const TemporaryFolder& folder)
        : compiler_(compiler), sample_(sample), folder_(folder), marks_(marks_in(compiler.command)),
          copy_(file_name_of(sample.path)), plain_copy_("source" + sample.plain_extension()) {}

    Attempt run() {
        if (compile() && sample_.is_run && find_product())
            run_product();
        for (std::string* text : {&attempt_.messages, &attempt_.completion.errors})
            cite_lasting_files(*text);
        return std::move(attempt_);
    }

private:
    bool stop(std::string problem) {
        attempt_.problem = std::move(problem);
        return false;
    }

    Process limited(Words arguments, std::string_view input = {}) const {
        Process process = limited_process(compiler_, std::move(arguments), folder_);
        process.input = input;
        return process;
    }

    std::string write_copy(const std::string& name) const {
        if (!create_file(folder_ / name, sample_.source))
            throw Failure("cannot write a copy of '{}' in '{}'", sample_.path, folder_.path());
        return folder_ / name;
    }

    /// The shell gets the names as parameters, never as text to parse. Text within quotes may be
    /// meant for a second shell, so there `{source}` is a copy with a harmless name.
    bool compile() {
        const std::string source =
            marks_.source && sample_.is_copied ? write_copy(copy_) : as_operand(sample_.path);
        Process process =
            limited({"/bin/sh", "-c", fill_in(compiler_.command, {R"("$1")", R"("$2")", R"("$3")"}),
                     "sh", source, marks_.source_within_quotes ? write_copy(plain_copy_) : "",
                     folder_ / output_name(compiler_.produces)},
                    marks_.source ? "" : sample_.source);
        process.folder = compiler_.folder;
        const Completion& done = attempt_.completion = run_process(process);
        attempt_.messages = done.errors;
        if (!done.errors.empty() && !done.errors.ends_with('\n'))
            attempt_.messages += '\n';
        compiler_errors_ = attempt_.messages.size();
        attempt_.messages += done.output;
        return done.exited_with(0) ||
               stop("did not compile: the compiler " + describe_ending(done));
    }

    /// The file that the compiler left beside the source, if one can be told from the others.
    std::string file_beside_source() const {
        std::set<std::string> names;
        std::error_code error;
        for (const fs::directory_entry& entry : fs::directory_iterator(folder_.path(), error)) {
            if (entry.is_regular_file(error))
                names.insert(entry.path().filename());
        }
        names.erase(copy_);
        names.erase(plain_copy_);
        for (const std::string& name : names) {
            if (looks_like(compiler_.produces, folder_ / name))
                return name;
        }
        const bool is_all_there_is =
            names.size() == 1 && !marks_.output && attempt_.completion.output.empty();
        return is_all_there_is ? *names.begin() : "";
    }

    bool find_product() {
        attempt_.stage = Stage::Loading;
        std::string name(output_name(compiler_.produces));
        const Completion& compiled = attempt_.completion;
        if (marks_.output && is_regular(folder_ / name)) {
            attempt_.delivery = Delivery::AtOutput;
        } else if (std::string beside = file_beside_source(); !beside.empty()) {
            attempt_.delivery = Delivery::BesideSource;
            name = std::move(beside);
        } else if (!marks_.output && !compiled.output.empty() &&
                   save_printed_product(name, compiled.output)) {
            attempt_.delivery = Delivery::StandardOutput;
            attempt_.messages.resize(compiler_errors_);
        } else {
            name.clear();
        }
        printed_ = std::exchange(attempt_.completion, {}).output;
        std::error_code error;
        if (name.empty() || (!was_printed() && fs::is_empty(folder_ / name, error))) {
            return stop(fmt::format("the compiler exited with status 0, but wrote no {}{}",
                                    product_nouns[static_cast<std::size_t>(compiler_.produces)],
                                    marks_.output ? " to {output}" : ""));
        }
        attempt_.product_name = name;
        return true;
    }

    bool was_printed() const { return attempt_.delivery == Delivery::StandardOutput; }

    bool save_printed_product(const std::string& name, std::string_view bytes) const {
        if (compiler_.produces == Product::VmCode && sample_.kept_in.empty())
            return true; // Our VM needs no file, and making one costs more than a small run.
        const bool is_executable = compiler_.produces == Product::Executable;
        return create_file(folder_ / name, bytes,
                           is_executable ? FileKind::Executable : FileKind::Text);
    }

    void run_product() {
        const std::string path = folder_ / attempt_.product_name;
        if (compiler_.produces == Product::Executable) {
            run_executable(path);
            return;
        }
        std::string text;
        try {
            text = was_printed() ? std::move(printed_) : read_file(path, max_source_bytes);
        } catch (const Failure&) {
            stop("what the compiler wrote cannot be read");
            return;
        }
        if (text.size() > max_source_bytes)
            stop(fmt::format("the compiler wrote more than {} MiB", max_source_bytes >> 20));
        else if (compiler_.produces == Product::VmCode)
            run_on_vm(path, std::move(text));
        else if (assemble(path, target_of(text)))
            run_executable(folder_ / output_name(Product::Executable));
    }

    void run_on_vm(const std::string& path, std::string code) {
        VmRun run = run_vm_code(path, std::move(code), compiler_, sample_);
        attempt_.completion = std::move(run.completion);
        if (run.was_loaded)
            attempt_.stage = Stage::Running;
        else
            stop("the VM refused the code");
    }

    bool assemble(const std::string& path, Backend target) {
        attempt_.is_i386 = target == Backend::X86;
        for (Words& words : assembling_commands(path, folder_ / output_name(Product::Executable),
                                                target, compiler_.runtime_folders)) {
            const std::string tool = std::exchange(words[0], find_program(words[0]));
            const Completion& done = attempt_.completion = run_process(limited(std::move(words)));
            if (!done.exited_with(0)) {
                return stop(fmt::format("did not {}: {} {}", tool == "ld" ? "link" : "assemble",
                                        tool, describe_ending(done)));
            }
        }
        return true;
    }

    void run_executable(const std::string& path) {
        attempt_.stage = Stage::Running;
        Process process = limited(sample_.arguments, sample_.input);
        process.arguments.insert(process.arguments.begin(), path);
        process.output_limit = sample_.output_limit;
        const Completion& done = attempt_.completion = run_process(process);
        if (done.ending != Ending::NotStarted || done.status != ENOEXEC ||
            access(path.c_str(), R_OK) != 0)
            return;
        // It is an i386 program that the kernel refuses, or a script with no `#!` line.
        attempt_.is_emulated = read_file(path, 5).starts_with("\177ELF\1");
        process.arguments.insert(process.arguments.begin(),
                                 attempt_.is_emulated ? require_emulator() : "/bin/sh");
        attempt_.completion = run_process(process);
    }

    /// The folder will be gone by the time that anyone reads a message.
    void cite_lasting_files(std::string& text) const {
        for (const std::string& name : {copy_, plain_copy_})
            replace_all(text, folder_ / name, sample_.path);
        replace_all(text, folder_ / "", sample_.kept_in.empty() ? "" : sample_.kept_in + '/');
        replace_all(text, folder_.path(), sample_.kept_in.empty() ? "." : sample_.kept_in);
    }

    const TestedCompiler& compiler_;
    const Sample& sample_;
    const TemporaryFolder& folder_;
    Marks marks_;
    std::string copy_;       ///< The file name of the source's copy.
    std::string plain_copy_; ///< Likewise, for a `{source}` within quotes.
    Attempt attempt_;
    std::string printed_;             ///< The compiler's standard output.
    std::size_t compiler_errors_ = 0; ///< How many bytes of the messages were standard error.
};

} // namespace

std::string Sample::plain_extension() const {
    return std::string(extension.empty() ? extension_of(path) : extension);
}

Process limited_process(const TestedCompiler& compiler, std::vector<std::string> arguments,
                        const TemporaryFolder& folder) {
    return {.arguments = std::move(arguments),
            .folder = folder.path(),
            .environment = {"TMPDIR=" + folder.path()},
            .time_limit = std::chrono::duration<double>(compiler.timeout),
            .output_limit = output_allowance,
            .memory_limit = compiler.memory_limit,
            .file_limit = largest_file};
}

void check_tools(const TestedCompiler& compiler) {
    if (compiler.produces != Product::Assembly)
        return;
    require_program("yasm", "yasm");
    require_program("ld", "binutils");
}

Attempt make_attempt(const TestedCompiler& compiler, const Sample& sample,
                     const TemporaryFolder& folder) {
    return Stages(compiler, sample, folder).run();
}

} // namespace polyc::suites
