#include "driver/compilation.hpp"

#include "backends/vm/vm.hpp"
#include "backends/x86/x86.hpp"
#include "driver/commands.hpp"
#include "driver/json_diagnostic.hpp"
#include "driver/recognition.hpp"
#include "ir/text/text.hpp"
#include "ir/verifier.hpp"
#include "support/failure.hpp"
#include "system/file.hpp"
#include "system/terminal.hpp"

#include <unistd.h>

#include <algorithm>
#include <chrono>

namespace polyc::driver {
namespace {

using Clock = std::chrono::steady_clock;

/// What `--time-passes` prints: each pass once, in the order in which they first ran.
class PassTimes {
public:
    void start() { started_ = Clock::now(); }

    void stop(std::string_view pass) {
        const Milliseconds time = Clock::now() - started_;
        auto row = std::find_if(rows_.begin(), rows_.end(),
                                [&](const Row& known) { return known.pass == pass; });
        if (row == rows_.end())
            row = rows_.insert(row, {pass});
        ++row->runs;
        row->time += time;
    }

    std::string table() const {
        std::string text = fmt::format("{:<20} {:>5} {:>10}\n", "pass", "runs", "ms");
        Milliseconds total = {};
        for (const Row& row : rows_) {
            text += fmt::format("{:<20} {:>5} {:>10.3f}\n", row.pass, row.runs, row.time.count());
            total += row.time;
        }
        return text + fmt::format("{:<26} {:>10.3f}\n", "total", total.count());
    }

private:
    using Milliseconds = std::chrono::duration<double, std::milli>;
    struct Row {
        std::string_view pass;
        int runs = 0;
        Milliseconds time = {};
    };

    std::vector<Row> rows_;
    Clock::time_point started_;
};

std::vector<const ir::Pass*> chosen_passes(const PassOptions& options, ir::Machine machine) {
    if (!options.names)
        return ir::pipeline(options.level, machine);
    std::vector<const ir::Pass*> passes;
    for (const std::string& name : *options.names)
        passes.push_back(ir::find_pass(name));
    return passes;
}

bool should_print_after(const PassOptions& options, std::string_view pass) {
    return std::any_of(options.print_after.begin(), options.print_after.end(),
                       [&](const std::string& name) { return name == pass || name == "all"; });
}

} // namespace

const Language& Compilation::language_of(const std::string& path) const {
    if (options.language != nullptr)
        return *options.language;
    if (const Language* language = options.languages.of_file(path))
        return *language;
    if (path != standard_stream)
        read_file(path, 0); // That it is missing, or a folder, is the better thing to say.
    throw Failure("cannot tell the language of {}; name it with --lang ({})",
                  path == standard_stream ? "standard input" : "'" + path + "'",
                  options.languages.names());
}

const SourceFile* Compilation::load(const std::string& path) {
    const std::string name = path == standard_stream ? "<stdin>" : path;
    // An empty stand-in gives a refusal its place without showing the file's bytes.
    const auto start = [&] { return sources.add(name, {}).position_at(0); };
    std::string bytes = read_file(path, max_source_bytes);
    if (bytes.size() > max_source_bytes) {
        diagnostics.error(start(), Code::FileTooLarge, "this file is over the limit of {} MiB",
                          max_source_bytes >> 20);
        return nullptr;
    }
    if (const std::string_view kind = binary_kind(bytes); !kind.empty()) {
        diagnostics.error(start(), Code::BinaryFile, "this is {}, not source text", kind);
        return nullptr;
    }
    return &sources.add(name, std::move(bytes));
}

Translation Compilation::translate(const SourceFile& file, const Language& language,
                                   Stage last_stage, bool outlines) {
    if (is_vm_code(language))
        throw Failure("'{}' is VM code, which can only be run, checked or tested", file.name());
    Diagnostics before = diagnostics;
    Translation translation =
        language.translate(file, {last_stage, options.strict, outlines}, diagnostics);
    recognise_language(file, language, std::move(before));
    if (translation.module && options.passes.verify)
        verify(*translation.module, fmt::format("the {} front-end", language.title));
    return translation;
}

void Compilation::check_vm_code(const SourceFile& file) {
    Diagnostics before = diagnostics;
    vm::load(file, options.dialect, diagnostics);
    recognise_language(file, options.languages.named("vm"), std::move(before));
}

std::optional<ir::Module> Compilation::lower(std::span<const std::string> paths,
                                             ir::Extent extent) {
    std::vector<ir::Module> modules;
    for (const std::string& path : paths) {
        const Language& language = language_of(path);
        if (const SourceFile* file = load(path)) {
            if (Translation translation = translate(*file, language); translation.module)
                modules.push_back(std::move(*translation.module));
        }
    }
    if (diagnostics.has_errors())
        return std::nullopt;
    std::optional<ir::Module> program = ir::link(std::move(modules), extent, diagnostics);
    if (program && options.passes.verify)
        verify(*program, "the linker");
    return program;
}

void Compilation::optimise(ir::Module& module, Backend backend,
                           const ir::PassObserver& observer) const {
    const ir::Machine machine = machine_of(backend);
    PassTimes times;
    const auto after_each = [&](const ir::Pass& pass, bool changed) {
        times.stop(pass.name);
        if (should_print_after(options.passes, pass.name))
            print_error(fmt::format("; after {}\n{}\n", pass.name, ir::print(module).text));
        if (options.passes.verify)
            verify(module, fmt::format("the pass '{}'", pass.name));
        if (observer)
            observer(pass, changed);
        times.start();
    };
    times.start();
    ir::run_passes(module, chosen_passes(options.passes, machine), machine, after_each);
    if (options.passes.time)
        print_error(times.table());
}

std::optional<Listing> Compilation::generate(const ir::Module& module, Backend backend) {
    if (backend == Backend::Vm) {
        const auto code = stack::generate(module, {.portable = options.portable}, diagnostics);
        return code ? std::optional(stack::print(*code, sources)) : std::nullopt;
    }
    return x86::generate(
        module, sources,
        {.architecture = backend == Backend::X86 ? x86::Architecture::I386 : x86::Architecture::X64,
         .optimise = options.passes.level > 0,
         .debug_lines = options.debug_lines});
}

int Compilation::report() {
    const bool colour = wants_colour(StandardStream::Errors);
    std::string text;
    std::size_t hidden = diagnostics.error_count();
    for (const Diagnostic& diagnostic : diagnostics.sorted()) {
        text += options.json_diagnostics ? render_json(diagnostic, sources)
                                         : render(diagnostic, sources, colour);
        hidden -= diagnostic.severity == Severity::Error ? 1 : 0;
    }
    (options.json_diagnostics ? print_output : print_error)(text);
    if (hidden > 0)
        print_error("polyc: there are more errors; --max-errors 0 shows them all\n");

    const int status = diagnostics.has_errors() ? errors_status : success_status;
    diagnostics = Diagnostics(options.max_errors);
    return status;
}

void Compilation::recognise_language(const SourceFile& file, const Language& claimed,
                                     Diagnostics before) {
    if (diagnostics.error_count() == before.error_count())
        return;
    if (const Language* other = true_language(file, claimed, options.languages)) {
        diagnostics = std::move(before);
        diagnostics.error(file.position_at(0), Code::WrongLanguage,
                          "this looks like {}, not {}; use --lang {} or the extension {}",
                          other->title, claimed.title, other->name, other->extensions[0]);
    }
}

void Compilation::verify(const ir::Module& module, std::string_view culprit) const {
    std::string faults;
    for (const ir::Violation& violation : ir::verify(module)) {
        faults += fmt::format("\n  {}{}{}", sources.describe(violation.position),
                              violation.position ? ": " : "", violation.message);
    }
    if (!faults.empty())
        throw Failure("internal error: {} left invalid IR{}", culprit, faults);
}

ir::Machine machine_of(Backend backend) {
    return backend == Backend::X86  ? ir::Machine::Registers32
           : backend == Backend::Vm ? ir::Machine::Stack
                                    : ir::Machine::Registers64;
}

void refuse_to_overwrite_input(const Options& options, const std::string& path) {
    for (const std::string& input : options.files) {
        if (would_overwrite(path, input))
            throw Failure("the output '{}' would overwrite an input file", path);
    }
}

void write_output(const Options& options, std::string_view text) {
    if (options.output.empty())
        print_output(text);
    else
        write_file(options.output, text);
}

} // namespace polyc::driver
