#include "tools/reducer/reference.hpp"

#include "runtime/text/errors.hpp"
#include "support/failure.hpp"
#include "system/interruption.hpp"

namespace polyc::reducer {
namespace {

constexpr std::size_t most_output = 16 << 20;
constexpr std::uint64_t most_memory = 1 << 30;
constexpr std::uint64_t steps_between_looks_for_interrupts = 1 << 20;

struct Liberty {
    bool Liberties::*is_taken;
    std::string_view description;
};

constexpr std::array all_liberties = {
    Liberty{&Liberties::uses_extension, "it uses an extension"},
    Liberty{&Liberties::wraps, "an integer wraps"},
    Liberty{&Liberties::reads_unset_variable, "it reads a variable that it has not set"},
    Liberty{&Liberties::reads_past_the_input, "it reads past the end of its input"},
    Liberty{&Liberties::lacks_return, "a function may end without a result"},
    Liberty{&Liberties::divides_by_zero, "a division fails"},
};

std::optional<Build> link(Draft& draft) {
    return draft.compilation.build({.backend = Backend::Ir, .goal = Goal::Execution});
}

std::string first_error(const Compilation& compilation) {
    for (const Diagnostic& diagnostic : compilation.diagnostics.sorted()) {
        if (diagnostic.severity == Severity::Error)
            return render(diagnostic, compilation.sources);
    }
    return "it cannot be run";
}

bool lacks_return(const Draft& draft) {
    return std::ranges::any_of(draft.compilation.diagnostics.sorted(), [](const Diagnostic& found) {
        return found.code == Code::MissingReturn;
    });
}

/// Whether the first thing that the interpreter said is that a division failed.
bool is_failed_division(std::string_view report) {
    return report.substr(0, report.find('\n')).find(std::string(text::error_prefix) + "division") !=
           std::string_view::npos;
}

} // namespace

std::vector<std::string_view> describe(const Liberties& liberties) {
    std::vector<std::string_view> taken;
    for (const Liberty& liberty : all_liberties) {
        if (liberties.*liberty.is_taken)
            taken.push_back(liberty.description);
    }
    return taken;
}

std::unique_ptr<Draft> Reference::read(Example example, const Liberties& allowed) const {
    return std::make_unique<Draft>(languages_, name_, std::move(example), !allowed.uses_extension);
}

Expectation Reference::run(Draft& draft, const Liberties& allowed, std::uint64_t max_steps) const {
    std::optional<Build> build = link(draft);
    if (!build)
        return {.output = {}, .objection = first_error(draft.compilation)};
    if (!allowed.lacks_return && lacks_return(draft))
        return {.output = {}, .objection = "a function lacks a return"};
    if (!allowed.wraps)
        forbid_wrapping(build->module);
    if (!allowed.reads_unset_variable)
        forget_initial_zeros(build->module, draft.tree());
    if (!allowed.reads_past_the_input)
        forbid_reading_past_the_end(build->module);
    Expectation expected = interpret(draft, *build, max_steps);
    if (allowed.divides_by_zero && is_failed_division(expected.objection))
        expected.objection.clear();
    return expected;
}

Liberties Reference::liberties_of(const Example& example) const {
    const auto objection = [&](const Liberties& allowed) {
        return run(*read(example, allowed), allowed, most_steps).objection;
    };
    Liberties taken;
    for (const Liberty& liberty : all_liberties)
        taken.*liberty.is_taken = true;
    if (std::string reason = objection(taken); !reason.empty()) {
        reason.erase(reason.find_last_not_of('\n') + 1);
        throw Failure("only a valid program whose behaviour is defined can be reduced:\n{}",
                      reason);
    }
    if (objection({}).empty())
        return {};
    for (const Liberty& liberty : all_liberties) {
        taken.*liberty.is_taken = false;
        taken.*liberty.is_taken = !objection(taken).empty();
    }
    return taken;
}

SeenValues Reference::values_in(Draft& draft) const {
    constexpr std::uint64_t longest_trace = 2'000'000;
    std::optional<Build> build = link(draft);
    if (!build)
        return {};
    trace_values(build->module);
    return read_trace(interpret(draft, *build, longest_trace).output);
}

Expectation Reference::interpret(const Draft& draft, const Build& build,
                                 std::uint64_t max_steps) const {
    StringInput input(draft.input);
    StringOutput output(most_output);
    StringOutput errors(most_output);
    Execution execution = {.arguments = arguments_,
                           .input = &input,
                           .output = &output,
                           .errors = &errors,
                           .max_steps = max_steps,
                           .max_memory = most_memory};
    execution.arguments.insert(execution.arguments.begin(), name_);
    const std::unique_ptr<Run> run = draft.compilation.start(build, execution);
    while (run->advance(steps_between_looks_for_interrupts)) {
        if (is_interrupted())
            return {.output = {}, .objection = "the run was interrupted"};
    }
    return {output.text(), run->outcome().status & 0xFF, run->outcome().steps, errors.text()};
}

} // namespace polyc::reducer
