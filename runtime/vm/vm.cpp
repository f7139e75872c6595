// Runs a program to its end: through the accelerator where it can, and otherwise step by step.
#include "runtime/vm/vm.hpp"

#include "runtime/text/errors.hpp"
#include "runtime/vm/accelerator.hpp"
#include "runtime/vm/lexer.hpp"
#include "runtime/vm/machine.hpp"
#include "support/source.hpp"
#include "support/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <memory>

namespace polyc::vm {
namespace {

/// The trace shows this many cells from the top of the stack.
constexpr std::int64_t traced_cells = 64;

class Run {
public:
    Run(const SourceFile& file, const Program& program, const Execution& execution)
        : file_(file),
          system_(execution.input, execution.output, execution.errors, execution.may_open_files),
          machine_(program, execution, system_),
          max_steps_(execution.max_steps == 0
                         ? no_limit
                         : std::min<std::uint64_t>(execution.max_steps, no_limit)) {}

    Outcome finish(const Options& options) {
        try {
            system_.console().print_text(machine_.program.printed_on_loading);
            execute(options);
            system_.console().flush();
            if (!machine_.is_running())
                return {machine_.status.value_or(0), static_cast<std::uint64_t>(machine_.steps)};
            Outcome outcome = fail(fmt::format("stopped at the limit of {} steps", max_steps_),
                                   &machine_.program.instructions[machine_.pc]);
            outcome.reached_step_limit = true;
            return outcome;
        } catch (const Fault& fault) {
            return fail(fault.message, machine_.current());
        } catch (const text::RunTimeError& error) {
            return fail(error.what(), machine_.current());
        } catch (const std::bad_alloc&) {
            return fail("out of memory", machine_.current());
        }
    }

private:
    static constexpr std::int64_t no_limit = INT64_MAX / 2;

    void execute(const Options& options) {
        Accelerator accelerator(machine_, max_steps_);
        const bool accelerates = options.accelerate && !options.trace;
        while (machine_.is_running() && machine_.steps < max_steps_) {
            machine_.step();
            if (options.trace)
                trace(*machine_.current());
            if (accelerates && machine_.is_running() &&
                machine_.program.instructions[machine_.pc].starts_block)
                accelerator.run();
        }
    }

    Outcome fail(std::string_view message, const Instruction* at) {
        const std::size_t line = at == nullptr ? 1 : file_.line_of(at->position);
        system_.report(
            fmt::format("{}:{}: {}{}\n", file_.name(), line, text::error_prefix, visible(message)));
        return {run_time_error_status, static_cast<std::uint64_t>(machine_.steps)};
    }

    std::string spell(const Instruction& instruction) const {
        const OpcodeInfo& row = info(instruction.opcode);
        if (row.syntax == Syntax::None)
            return std::string(row.mnemonic);
        if (row.syntax == Syntax::Range) {
            const auto [least, greatest] = machine_.program.ranges[instruction.operand.bits];
            return fmt::format("{} {}, {}", row.mnemonic, least, greatest);
        }
        const std::size_t offset = file_.offset_of(instruction.position) + row.mnemonic.size();
        Lexer lexer(file_.text().substr(offset), machine_.rules != Rules::Ewvm);
        return fmt::format("{} {}", row.mnemonic, lexer.next().text);
    }

    /// A bar marks the floor of the frame.
    void trace(const Instruction& instruction) {
        const std::int64_t first = std::max<std::int64_t>(0, machine_.sp - traced_cells);
        std::string stack = first > 0 ? fmt::format(" ({} more)", first) : "";
        for (std::int64_t cell = first; cell <= machine_.sp; ++cell) {
            if (cell == machine_.fp && cell > 0)
                stack += " |";
            if (cell < machine_.sp)
                stack += ' ' + machine_.show(machine_.memory.get(cell));
        }
        system_.report(fmt::format("{:4}  {:<16} [{}]\n", file_.line_of(instruction.position),
                                   visible(spell(instruction)), visible(stack.erase(0, 1))));
    }

    const SourceFile& file_;
    text::HostedSystem system_;
    Machine machine_;
    std::int64_t max_steps_;
};

} // namespace

void check(const SourceFile& file, Dialect dialect, Diagnostics& diagnostics) {
    load(file, dialect, diagnostics);
}

std::optional<Outcome> run(const SourceFile& file, const Options& options,
                           const Execution& execution, Diagnostics& diagnostics) {
    const std::optional<Program> program = load(file, options.dialect, diagnostics);
    if (!program)
        return std::nullopt;
    return std::make_unique<Run>(file, *program, execution)->finish(options);
}

} // namespace polyc::vm
