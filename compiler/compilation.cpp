#include "compiler/compilation.hpp"

#include "backends/vm/vm.hpp"
#include "backends/x86/x86.hpp"
#include "compiler/recognition.hpp"
#include "compiler/remarks.hpp"
#include "ir/interpreter/interpreter.hpp"
#include "ir/library.hpp"
#include "ir/passes/checking.hpp"
#include "ir/passes/vectorise/scalarise.hpp"
#include "ir/pinning.hpp"
#include "ir/verifier.hpp"
#include "support/failure.hpp"

#include <algorithm>

namespace polyc {
namespace {

ir::Machine machine_of(Backend backend) {
    if (backend == Backend::Vm)
        return ir::Machine::Stack;
    return backend == Backend::X86 ? ir::Machine::Registers32 : ir::Machine::Registers64;
}

x86::Architecture architecture_of(Backend backend) {
    return backend == Backend::X86 ? x86::Architecture::I386 : x86::Architecture::X64;
}

bool wants_dwarf(const CompileOptions& options, const BuildRequest& request) {
    return options.debug_lines && is_native(request.backend) && request.goal == Goal::Execution;
}

void prepare_for_debugger(ir::Module& module, int level) {
    if (level == 0)
        ir::pin_variables(module);
    for (ir::Function& function : module.functions)
        function.lost_stores.emplace();
}

void report_misnamed_main(const Translation& translation, Diagnostics& diagnostics) {
    diagnostics.error(translation.main_lookalike, Code::MissingMain,
                      "the program has no main function; this name does not make one");
    diagnostics.hint("{}", translation.main_advice);
}

/// Links the modules of `units`. If none has a main function, the error gets its language's advice.
std::optional<ir::Module> link_with_advice(std::vector<ir::Module> modules,
                                           const std::deque<Unit>& units, ir::Extent extent,
                                           Diagnostics& diagnostics) {
    const bool lacks_main =
        extent == ir::Extent::Whole && std::ranges::none_of(units, [](const Unit& unit) {
            return unit.translation.main_advice.empty();
        });
    if (!lacks_main)
        return ir::link(std::move(modules), extent, diagnostics);
    for (const Unit& unit : units) {
        if (unit.translation.main_lookalike) {
            report_misnamed_main(unit.translation, diagnostics);
            return std::nullopt;
        }
    }
    diagnostics.error(units[0].file->position_at(0), Code::MissingMain,
                      "the program has no main function");
    diagnostics.hint("{}", units[0].translation.main_advice);
    return std::nullopt;
}

} // namespace

Compilation::Compilation(const LanguageList& known, CompileOptions chosen)
    : languages(known), options(std::move(chosen)),
      diagnostics(options.max_errors, options.warnings) {}

const Unit& Compilation::add(std::string name, std::string bytes, const Language& language) {
    Unit& unit = units_.emplace_back(Unit{.language = &language});
    unit.is_text = accept_as_text(unit, std::move(name), std::move(bytes));
    if (unit.is_text)
        run_front_end(unit);
    return unit;
}

void Compilation::check_main_name(const Unit& unit) {
    if (unit.translation.main_lookalike)
        report_misnamed_main(unit.translation, diagnostics);
}

std::optional<Build> Compilation::build(const BuildRequest& request, Diagnostics& reported) {
    for (const Unit& unit : units_) {
        if (is_vm_code(*unit.language))
            return take_vm_code(unit, request);
    }
    std::optional<ir::Module> module = link(request, reported);
    if (!module)
        return std::nullopt;
    Build build{std::move(*module)};
    // The interpreter gets the IR as it was lowered, so that no pass can hide a fault.
    if (request.goal == Goal::LinkedIr || request.backend == Backend::Ir)
        return build;
    // librts has only the full forms of the library's functions.
    if (is_native(request.backend) && request.goal != Goal::OptimisedIr) {
        for (const std::string_view name : ir::names_with_short_forms())
            ir::complete_short_declaration(build.module, name);
    }
    if (options.check && is_native(request.backend)) {
        ir::add_checks(build.module);
        if (options.verify)
            verify(build.module, "--check");
    }
    if (wants_dwarf(options, request))
        prepare_for_debugger(build.module, options.level);
    optimise(build.module, request);
    if (request.goal == Goal::OptimisedIr || generate(build, request, reported))
        return build;
    return std::nullopt;
}

std::unique_ptr<Run> Compilation::start(const Build& build, const Execution& execution,
                                        const vm::Options& vm_options) const {
    if (build.vm_program)
        return vm::start(*build.vm_program, sources, vm_options, execution);
    return ir::start(build.module, sources, execution);
}

bool Compilation::accept_as_text(Unit& unit, std::string name, std::string bytes) {
    const bool is_too_large = bytes.size() > max_source_bytes;
    const std::string_view binary = binary_kind(bytes);
    if (!is_too_large && binary.empty()) {
        unit.file = &sources.add(std::move(name), std::move(bytes));
        return true;
    }
    // An empty file gives the error a place, without showing the bytes.
    unit.file = &sources.add(std::move(name), {});
    const Position start = unit.file->position_at(0);
    if (is_too_large) {
        diagnostics.error(start, Code::FileTooLarge, "this file is over the limit of {} MiB",
                          max_source_bytes >> 20);
    } else {
        diagnostics.error(start, Code::BinaryFile, "this is {}, not source text", binary);
    }
    return false;
}

void Compilation::run_front_end(Unit& unit) {
    const SourceFile& file = *unit.file;
    const Language& language = *unit.language;
    Diagnostics before = diagnostics;
    TranslationOptions wanted = options.front_end;
    wanted.describes_source |= options.debug_lines;
    if (is_vm_code(language))
        unit.vm_program = vm::load(file, options.dialect, diagnostics);
    else
        unit.translation = language.translate(file, wanted, diagnostics);
    if (unit.translation.module && options.verify)
        verify(*unit.translation.module, fmt::format("the {} front-end", language.title));

    // If the errors come from the file's being in another language, one message replaces them all.
    if (diagnostics.error_count() == before.error_count())
        return;
    if (const Language* other = true_language(file, language, languages)) {
        diagnostics = std::move(before);
        diagnostics.error(file.position_at(0), Code::WrongLanguage,
                          "this looks like {}, not {}; use --lang {} or the extension {}",
                          other->title, language.title, other->name, other->extensions[0]);
    }
}

std::optional<Build> Compilation::take_vm_code(const Unit& unit,
                                               const BuildRequest& request) const {
    if (request.goal != Goal::Execution || is_native(request.backend))
        throw Failure("'{}' is VM code, which can only be run, checked or tested",
                      unit.file->name());
    if (request.backend != Backend::Vm || units_.size() > 1)
        throw Failure("VM code runs by itself, and only on the back end 'vm'");
    if (diagnostics.has_errors())
        return std::nullopt;
    return Build{.vm_program = unit.vm_program};
}

std::optional<ir::Module> Compilation::link(const BuildRequest& request, Diagnostics& reported) {
    if (diagnostics.has_errors())
        return std::nullopt;
    std::vector<ir::Module> modules;
    for (Unit& unit : units_) {
        std::optional<ir::Module>& module = unit.translation.module;
        if (!module)
            return std::nullopt;
        modules.push_back(request.is_last ? *std::exchange(module, std::nullopt) : *module);
    }
    if (modules.empty()) // The program may be all in object files.
        return ir::Module();
    std::optional<ir::Module> linked =
        link_with_advice(std::move(modules), units_, request.extent, reported);
    if (linked && options.verify)
        verify(*linked, "the linker");
    return linked;
}

void Compilation::optimise(ir::Module& module, const BuildRequest& request) {
    using Clock = std::chrono::steady_clock;
    const ir::Machine machine = machine_of(request.backend);
    ir::scalarise_unsupported(module, is_native(request.backend) ? std::optional(options.cpu)
                                                                 : std::nullopt);
    Clock::time_point started = Clock::now();
    const auto after_each = [&](const ir::Pass& pass, bool changed) {
        if (request.after_pass)
            request.after_pass({pass, module, Clock::now() - started, changed});
        if (options.verify)
            verify(module, fmt::format("the pass '{}'", pass.name));
        started = Clock::now();
    };
    const std::vector<const ir::Pass*> passes =
        options.passes.value_or(ir::pipeline(options.level, machine));
    ir::PassContext context(machine, options.cpu);
    context.threads = options.threads;
    if (!options.remarks)
        return ir::run_passes(module, passes, context, after_each);
    const SourceLoops loops(module);
    std::vector<ir::Remark> said;
    context.remarks = &said;
    ir::run_passes(module, passes, context, after_each);
    remarks = loops.remarks_on_each(said, why_no_remark(passes, machine));
}

bool Compilation::generate(Build& build, const BuildRequest& request, Diagnostics& reported) const {
    const bool is_for_people = request.goal == Goal::Listing;
    if (is_native(request.backend)) {
        const x86::Options chosen = {.architecture = architecture_of(request.backend),
                                     .cpu = options.cpu,
                                     .optimise = options.level > 0,
                                     .debug_lines = options.debug_lines,
                                     .comments = is_for_people,
                                     .course_library = is_for_people,
                                     .dwarf = wants_dwarf(options, request),
                                     .working_folder = options.working_folder,
                                     .threads = options.threads};
        if (request.goal == Goal::Execution)
            build.object = x86::encode(build.module, sources, chosen);
        else
            build.listing = x86::generate(build.module, sources, chosen);
        return true;
    }
    std::optional<stack::AnnotatedProgram> code =
        stack::generate(build.module, {.portable = options.portable}, reported);
    if (!code)
        return false;
    if (is_for_people)
        build.listing = stack::print(*code, sources);
    build.vm_program = std::move(code->program);
    return true;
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

} // namespace polyc
