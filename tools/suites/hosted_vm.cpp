#include "tools/suites/hosted_vm.hpp"

#include "support/diagnostics.hpp"
#include "support/exit_status.hpp"
#include "support/source.hpp"

namespace polyc::suites {
namespace {

constexpr std::size_t most_errors = 3;
constexpr std::size_t most_memory = 1
                                    << 30; ///< This memory is polyc's own, so it is never endless.
constexpr std::uint64_t steps_between_looks_at_the_clock = 1 << 14;

Ending finish_in_time(Run& run, double seconds) {
    using Clock = std::chrono::steady_clock;
    const auto deadline = Clock::now() + std::chrono::duration<double>(seconds);
    while (run.advance(steps_between_looks_at_the_clock)) {
        if (Clock::now() > deadline)
            return Ending::TimedOut;
        if (is_interrupted())
            return Ending::Interrupted;
    }
    return run.outcome().reached_memory_limit ? Ending::OutOfMemory : Ending::Exited;
}

} // namespace

VmRun run_vm_code(std::string name, std::string code, const TestedCompiler& compiler,
                  const Sample& sample) {
    Sources sources;
    Diagnostics diagnostics(most_errors);
    const std::optional<vm::Program> program =
        vm::load(sources.add(std::move(name), std::move(code)), compiler.dialect, diagnostics);
    std::string messages;
    for (const Diagnostic& diagnostic : diagnostics.sorted())
        messages += render(diagnostic, sources);
    if (!program)
        return {false, {Ending::Exited, errors_status, {}, messages}};

    StringInput input{std::string(sample.input)};
    StringOutput output(sample.output_limit + 1);
    StringOutput errors(output_allowance);
    Execution execution = {.arguments = sample.arguments,
                           .input = &input,
                           .output = &output,
                           .errors = &errors,
                           .max_memory = std::min(compiler.memory_limit, most_memory)};
    execution.arguments.insert(execution.arguments.begin(), sample.path);
    const std::unique_ptr<Run> run = vm::start(*program, sources, {}, execution);
    const Ending ending = finish_in_time(*run, compiler.timeout);
    if (output.text().size() > sample.output_limit)
        return {true, {Ending::Flooded, 0, output.text(), {}}};
    return {true, {ending, run->outcome().status, output.text(), errors.text() + messages}};
}

} // namespace polyc::suites
