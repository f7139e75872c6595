#include "tools/views/compare/measure.hpp"

#include "runtime/text/errors.hpp"
#include "support/words.hpp"
#include "system/file.hpp"

#include <algorithm>

namespace polyc::views {
namespace {

constexpr std::size_t output_limit = 16 << 20;

/// What one run of a program did.
struct Transcript {
    Outcome outcome;
    std::string output;
    std::string errors;

    Fate fate() const {
        if (output.size() > output_limit)
            return Fate::OutputLimit;
        if (outcome.reached_step_limit)
            return Fate::StepLimit;
        return outcome.status == run_time_error_status && !fault().empty() ? Fate::Faulted
                                                                           : Fate::Ended;
    }
    Figure steps() const { return fate() <= Fate::Faulted ? Figure(outcome.steps) : std::nullopt; }
    /// The line that reports a run-time error, if there is one.
    std::string fault() const {
        const std::size_t at = errors.find(text::error_prefix);
        if (at == std::string::npos)
            return {};
        const std::size_t start = errors.rfind('\n', at) + 1;
        return errors.substr(start, errors.find('\n', at) - start);
    }
};

/// The text of the file beside `path` that has this extension, or nothing if there is none.
std::string read_companion(const std::string& path, std::string_view extension) {
    const std::string name = fmt::format("{}{}", without_extension(path), extension);
    return file_exists(name) ? decode_text(read_file(name)).text : "";
}

/// Runs several builds of one program on the same input and arguments.
class Runner {
public:
    Runner(const Compilation& compilation, const std::string& path, std::uint64_t max_steps)
        : compilation_(compilation), input_(read_companion(path, ".in")),
          arguments_(split_words(read_companion(path, ".args"))), max_steps_(max_steps) {
        arguments_.insert(arguments_.begin(), path);
    }

    Transcript run(const Build& build) const {
        StringInput input(input_);
        // One byte over the limit shows that a program went beyond it.
        StringOutput output(output_limit + 1);
        StringOutput errors(output_limit);
        const Execution execution = {.arguments = arguments_,
                                     .input = &input,
                                     .output = &output,
                                     .errors = &errors,
                                     .max_steps = max_steps_};
        const Outcome outcome = compilation_.start(build, execution)->finish();
        return {outcome, output.text(), errors.text()};
    }

private:
    const Compilation& compilation_;
    std::string input_;
    std::vector<std::string> arguments_;
    std::uint64_t max_steps_;
};

Figure ir_size(const std::optional<Build>& build) {
    if (!build)
        return std::nullopt;
    std::uint64_t count = 0;
    for (const ir::Function& function : build->module.functions)
        count += function.instruction_count();
    return count;
}

Figure code_size(const std::optional<Build>& build) {
    return build ? Figure(build->listing->instruction_count) : std::nullopt;
}

std::uint64_t count_lines(std::string_view text) {
    return std::count(text.begin(), text.end(), '\n') +
           (text.empty() || text.back() == '\n' ? 0 : 1);
}

std::string remark_on(const Measurement& program, std::uint64_t max_steps) {
    switch (program.fate) {
    case Fate::Faulted: return program.fault;
    case Fate::StepLimit:
        return fmt::format("{} did not end, and was cut off at the step limit of {} (--max-steps).",
                           program.path, max_steps);
    case Fate::OutputLimit:
        return fmt::format("{} printed more than {} MiB, and was cut off.", program.path,
                           output_limit >> 20);
    default: return fmt::format("{} has errors, and was not run.", program.path);
    }
}

/// A to Z, then AA and so on.
std::string group_name(std::size_t number) {
    return (number >= 26 ? group_name(number / 26 - 1) : "") + static_cast<char>('A' + number % 26);
}

} // namespace

Measurement measure(Compilation& compilation, const Artefacts& artefacts, std::uint64_t max_steps) {
    const Unit& unit = *artefacts.unit;
    Measurement result;
    result.path = unit.file->name();
    result.language = unit.language->name;
    if (unit.is_text)
        result.lines = count_lines(unit.file->text());
    if (!unit.translation.tokens.empty())
        result.tokens = unit.translation.tokens.size();
    result.ir_lowered = ir_size(artefacts.lowered);
    result.ir_optimised = ir_size(artefacts.x64);
    result.i386 = code_size(artefacts.i386);
    result.x64 = code_size(artefacts.x64);
    result.vm = code_size(artefacts.vm);
    if (!artefacts.whole)
        return result;

    const Runner runner(compilation, result.path, max_steps);
    const Transcript lowered = runner.run(*artefacts.whole);
    result.executed_lowered = lowered.steps();
    result.fate = lowered.fate();
    result.status = lowered.outcome.status;
    result.output = lowered.output;
    result.fault = lowered.fault();
    // After a run-time error or a limit, the other counts would not be of the same work.
    if (result.fate != Fate::Ended)
        return result;

    if (const std::optional<Build> optimised = compilation.build({.goal = Goal::OptimisedIr}))
        result.executed_optimised = runner.run(*optimised).steps();
    if (artefacts.vm)
        result.executed_vm = runner.run(*artefacts.vm).steps();
    return result;
}

Conclusion conclude(std::vector<Measurement>& programs, std::uint64_t max_steps) {
    Conclusion conclusion;
    std::vector<std::string_view> outputs;
    std::size_t finished = 0;
    for (Measurement& program : programs) {
        if (program.fate != Fate::Ended)
            conclusion.remarks.push_back(remark_on(program, max_steps));
        if (program.fate > Fate::Faulted)
            continue;
        const std::size_t group = std::ranges::find(outputs, program.output) - outputs.begin();
        if (group == outputs.size())
            outputs.push_back(program.output);
        program.group = group_name(group);
        ++finished;
    }
    if (outputs.size() > 1) {
        conclusion.outputs_agree = false;
        conclusion.sentence = "The outputs differ. Programs with the same letter print the same.";
    } else if (finished == programs.size()) {
        conclusion.outputs_agree = true;
        conclusion.sentence = finished > 1 ? "The outputs agree." : "There is one output.";
    } else {
        conclusion.sentence = "Not every program gave an output to compare.";
    }
    return conclusion;
}

} // namespace polyc::views
