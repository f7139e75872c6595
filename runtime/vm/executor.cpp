// Runs operations by threaded dispatch: each ends in its own jump to the next, which the processor
// predicts far better than the one jump of a switch.
#include "runtime/vm/accelerator.hpp"
#include "runtime/vm/operations.hpp"

namespace polyc::vm {
namespace {

/// Puts the operands that were still to be pushed in their cells.
void complete_stack(Machine& machine, const FastCode& fast_code, const Handover& handover) {
    std::int64_t cell = machine.sp - handover.operand_count;
    for (std::uint32_t at = 0; at < handover.operand_count; ++at) {
        const Operand& operand = fast_code.operands[handover.first_operand + at];
        Value value = operand.value;
        if (operand.form == Operand::InCell)
            value = machine.memory.get(machine.fp + operand.cell);
        else if (operand.form == Operand::FrameAddress)
            value = Value::address_of(machine.fp + operand.cell);
        machine.memory.set(cell++, value);
    }
}

} // namespace

void execute(Machine& machine, const FastCode& fast_code, std::int64_t max_steps) {
    using namespace operations;
    Surroundings around{machine,
                        fast_code.operations.data(),
                        fast_code.entries.data(),
                        &machine.frames.back(),
                        machine.memory.stack.size(),
                        max_steps - std::ssize(fast_code.entries)};
    around.look_at_heap();
    Registers registers{around, machine.memory.stack.view()};
    registers.move_frame(machine.fp);
    registers.fuel = around.budget - machine.steps + machine.pc;
    registers.frame = &machine.frames[machine.calls];
    if (registers.fuel < 0)
        return;
    const Operation* at = around.operations + around.entries[machine.pc].operation;

    // clang-format off
#define POLYC_ADDRESS(name, ...) &&run_##name,
#define POLYC_HANDLER(name, ...)                                                                   \
    run_##name: at = __VA_ARGS__(registers, at); goto *handlers[static_cast<int>(at->kind)];
    static const void* const handlers[] = {&&stop, POLYC_OPERATIONS(POLYC_ADDRESS)};
    goto *handlers[static_cast<int>(at->kind)];
    POLYC_OPERATIONS(POLYC_HANDLER)
#undef POLYC_HANDLER
#undef POLYC_ADDRESS
    // clang-format on

stop:
    const Handover& handover = fast_code.handovers[around.failed - around.operations];
    registers.save(handover.pc, handover.depth);
    complete_stack(machine, fast_code, handover);
}

} // namespace polyc::vm
