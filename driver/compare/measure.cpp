#include "driver/compare/measure.hpp"

#include "ir/interpreter/interpreter.hpp"
#include "runtime/text/errors.hpp"
#include "support/failure.hpp"
#include "support/words.hpp"
#include "system/file.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>

namespace polyc::driver {
namespace {

constexpr std::uint64_t default_step_limit = 100'000'000;
constexpr std::size_t output_limit = 16 << 20;

std::uint64_t step_limit(const Options& options) {
    return options.run.max_steps.value_or(default_step_limit);
}

struct Trial {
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

class Runner {
public:
    Runner(const std::string& path, const Options& options)
        : input_(companion(path, ".in")), arguments_(split_words(companion(path, ".args"))),
          max_steps_(step_limit(options)) {
        arguments_.insert(arguments_.begin(), path);
    }

    Trial interpret(const ir::Module& module, const Sources& sources) const {
        return run([&](const Execution& how) { return ir::start(module, sources, how)->finish(); });
    }

    Trial run_on_vm(const SourceFile& code, const Sources& sources) const {
        Diagnostics ignored;
        const vm::Program program = vm::load(code, {}, ignored).value_or(vm::Program());
        return run(
            [&](const Execution& how) { return vm::start(program, sources, {}, how)->finish(); });
    }

private:
    static std::string companion(const std::string& path, std::string_view extension) {
        const std::string name = fmt::format("{}{}", without_extension(path), extension);
        return path != standard_stream && file_exists(name) ? decode_text(read_file(name)).text
                                                            : "";
    }

    Trial run(const std::function<Outcome(const Execution&)>& engine) const {
        StringInput input(input_);
        StringOutput output(2 * output_limit);
        StringOutput errors(2 * output_limit);
        const Outcome outcome = engine({.arguments = arguments_,
                                        .input = &input,
                                        .output = &output,
                                        .errors = &errors,
                                        .max_steps = max_steps_});
        return {outcome, output.text(), errors.text()};
    }

    std::string input_;
    std::vector<std::string> arguments_;
    std::uint64_t max_steps_;
};

Figure size_of(const std::optional<ir::Module>& module) {
    if (!module)
        return std::nullopt;
    std::uint64_t count = 0;
    for (const ir::Function& function : module->functions)
        count += function.instruction_count();
    return count;
}

Figure size_of(const std::optional<Listing>& listing) {
    return listing ? Figure(listing->instruction_count) : std::nullopt;
}

std::uint64_t count_lines(std::string_view text) {
    return std::count(text.begin(), text.end(), '\n') +
           (text.empty() || text.back() == '\n' ? 0 : 1);
}

std::string remark_on(const Measurement& program, const Options& options) {
    switch (program.fate) {
    case Fate::Faulted: return program.fault;
    case Fate::StepLimit:
        return fmt::format("{} did not end, and was cut off at the step limit of {} (--max-steps).",
                           program.path, step_limit(options));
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

Measurement measure(Compilation& compilation, const std::string& path, const Stages& stages) {
    Measurement result;
    result.path = stages.file != nullptr ? stages.file->name() : path;
    result.language = stages.language->name;
    if (stages.file != nullptr)
        result.lines = count_lines(stages.file->text());
    if (!stages.tokens.empty())
        result.tokens = stages.tokens.size();
    result.ir_lowered = size_of(stages.lowered);
    result.ir_optimised = size_of(stages.optimised);
    result.i386 = size_of(stages.i386);
    result.x64 = size_of(stages.x64);
    result.vm = size_of(stages.vm);
    if (!stages.program)
        return result;

    const Runner runner(path, compilation.options);
    const Trial trial = runner.interpret(*stages.program, compilation.sources);
    result.executed_lowered = trial.steps();
    result.fate = trial.fate();
    result.status = trial.outcome.status;
    result.output = trial.output;
    result.fault = trial.fault();
    // After a fault or a cut, the other counts would not be of the same work.
    if (result.fate != Fate::Ended)
        return result;

    ir::Module optimised = *stages.program;
    compilation.optimise(optimised, Backend::X64);
    result.executed_optimised = runner.interpret(optimised, compilation.sources).steps();
    if (stages.vm)
        result.executed_vm =
            runner.run_on_vm(compilation.sources.add(path, stages.vm->text), compilation.sources)
                .steps();
    return result;
}

Verdict judge(std::vector<Measurement>& programs, const Options& options) {
    Verdict verdict;
    std::vector<std::string_view> outputs;
    std::size_t finished = 0;
    for (Measurement& program : programs) {
        if (program.fate != Fate::Ended)
            verdict.remarks.push_back(remark_on(program, options));
        if (program.fate > Fate::Faulted)
            continue;
        const std::size_t group = std::ranges::find(outputs, program.output) - outputs.begin();
        if (group == outputs.size())
            outputs.push_back(program.output);
        program.group = group_name(group);
        ++finished;
    }
    if (outputs.size() > 1) {
        verdict.outputs_agree = false;
        verdict.sentence = "The outputs differ. Programs with the same letter print the same.";
    } else if (finished == programs.size()) {
        verdict.outputs_agree = true;
        verdict.sentence = finished > 1 ? "The outputs agree." : "There is one output.";
    } else {
        verdict.sentence = "Not every program gave an output to compare.";
    }
    return verdict;
}

} // namespace polyc::driver
