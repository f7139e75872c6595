// Runs a program: through the accelerator where it can, and otherwise step by step.
#include "runtime/vm/vm.hpp"

#include "runtime/text/errors.hpp"
#include "runtime/vm/accelerator.hpp"
#include "runtime/vm/inspection.hpp"
#include "runtime/vm/machine.hpp"
#include "support/wording.hpp"

#include <fmt/core.h>

namespace polyc::vm {
namespace {

class MachineRun final : public Run {
public:
    MachineRun(const Program& program, const Sources& sources, const Options& options,
               const Execution& execution)
        : sources_(sources), options_(options), max_steps_(text::limit_from(execution.max_steps)),
          machine_(program, sources, execution), accelerator_(machine_) {}

    bool advance(std::uint64_t steps) override {
        if (has_failed_)
            return false;
        try {
            if (!std::exchange(has_begun_, true))
                machine_.system.console().print_text(machine_.program.printed_on_loading);
            run_until(text::next_pause(machine_.steps, steps, max_steps_));
            machine_.system.console().flush();
            if (machine_.is_running() && machine_.steps == max_steps_) {
                outcome_.reached_step_limit = true;
                fail(fmt::format("stopped at the limit of {} steps", max_steps_),
                     &machine_.program.instructions[machine_.pc]);
            }
        } catch (const Fault& fault) {
            fail(fault.message, machine_.current());
        } catch (const text::RunTimeError& error) {
            fail(error.what(), machine_.current());
        } catch (const text::MemoryLimitReached& reached) {
            outcome_.reached_memory_limit = true;
            fail(reached.message(), machine_.current());
        } catch (const std::bad_alloc&) {
            fail("out of memory", machine_.current());
        }
        outcome_.steps = machine_.steps;
        outcome_.status = has_failed_ ? run_time_error_status : machine_.status.value_or(0);
        return !has_failed_ && machine_.is_running();
    }

    Outcome outcome() const override { return outcome_; }
    std::vector<Call> calls(std::size_t limit) const override {
        return calls_of(machine_, has_failed_ ? failed_at_ : next_position(), limit);
    }
    std::vector<Variable> globals(std::size_t limit) const override {
        return globals_of(machine_, limit);
    }
    const Machine& machine() const { return machine_; }

private:
    void run_until(std::int64_t pause) {
        const bool accelerates = options_.accelerate && !options_.trace;
        while (machine_.is_running() && machine_.steps < pause) {
            machine_.step();
            if (options_.trace)
                machine_.system.report(trace_line(machine_, sources_));
            if (accelerates && machine_.is_running() &&
                machine_.program.instructions[machine_.pc].starts_block)
                accelerator_.run(pause);
        }
    }

    Position next_position() const {
        return machine_.is_running() ? machine_.program.instructions[machine_.pc].position
                                     : Position();
    }

    void fail(std::string_view message, const Instruction* at) {
        has_failed_ = true;
        failed_at_ = at != nullptr ? at->position : next_position();
        const text::CallStack calls =
            at != nullptr
                ? call_stack_of(machine_, at - machine_.program.instructions.data(), sources_)
                : text::CallStack();
        if (calls.size() == 0)
            return machine_.report(failed_at_, text::error_prefix, message);
        std::string report;
        calls.write_error(visible(message), [&](std::string_view piece) { report += piece; });
        machine_.system.report(report);
    }

    const Sources& sources_;
    Options options_;
    std::int64_t max_steps_;
    Machine machine_;
    Accelerator accelerator_;
    Outcome outcome_;
    bool has_begun_ = false;
    bool has_failed_ = false;
    Position failed_at_;
};

} // namespace

std::unique_ptr<Run> start(const Program& program, const Sources& sources, const Options& options,
                           const Execution& execution) {
    return std::make_unique<MachineRun>(program, sources, options, execution);
}

const Machine& machine_of(const Run& run) {
    return dynamic_cast<const MachineRun&>(run).machine();
}

} // namespace polyc::vm
