// Decides what is worth specialising. A block needs its own fast code for each depth, so a program
// whose frames keep changing size could spend all its time and memory here; both are rationed.
#include "runtime/vm/accelerator.hpp"

namespace polyc::vm {
namespace {

/// Many times what specialising the whole program once takes.
std::int64_t allowance(const Program& program) {
    return 4 * std::ssize(program.instructions) + (1 << 15);
}

} // namespace

Accelerator::Accelerator(Machine& machine)
    : machine_(machine), last_depths_(machine.program.instructions.size(), -1),
      credit_(allowance(machine.program)) {
    forget_fast_code();
}

void Accelerator::run(std::int64_t max_steps) {
    const Context context = {static_cast<std::int32_t>(machine_.sp - machine_.fp),
                             machine_.calls == 0 ? static_cast<std::int32_t>(machine_.fp)
                                                 : Context::in_call};
    if (fast_code_.entries[machine_.pc].context != context && !find_version(context) &&
        !try_specialising(context))
        return;
    const Entry& entry = fast_code_.entries[machine_.pc];
    if (machine_.fp >= entry.below && make_room(machine_.fp + entry.above))
        execute(machine_, fast_code_, max_steps);
}

/// Operations never grow the stack, so it must have room beforehand for all that they may push.
/// They may not push it after all, so a large amount is left for the machine to take when it must.
bool Accelerator::make_room(std::int64_t cells) {
    CellArray& stack = machine_.memory.stack;
    const std::int64_t missing = cells - stack.size();
    if (missing <= 0)
        return true;
    return missing <= stack.size() + (1 << 16) &&
           missing * CellArray::bytes_per_cell <= machine_.budget.left() / 8 && stack.grow(cells);
}

bool Accelerator::find_version(Context context) {
    const auto found = fast_code_.versions.find(version_key(machine_.pc, context.depth));
    if (found == fast_code_.versions.end() || found->second.context != context)
        return false;
    fast_code_.entries[machine_.pc] = found->second;
    return true;
}

bool Accelerator::try_specialising(Context context) {
    // Each block that the machine runs by itself pays for one operation.
    ++credit_;
    if (std::exchange(last_depths_[machine_.pc], context.depth) != context.depth || credit_ < 0)
        return false;
    if (std::ssize(fast_code_.operations) > allowance(machine_.program))
        forget_fast_code();
    credit_ += std::ssize(fast_code_.operations);
    specialise(machine_.program, static_cast<std::int32_t>(machine_.pc), context, fast_code_);
    credit_ -= std::ssize(fast_code_.operations);
    return true;
}

void Accelerator::forget_fast_code() {
    fast_code_ = {};
    fast_code_.entries.resize(machine_.program.instructions.size() + 1);
    for (std::size_t call = 0; call <= machine_.calls; ++call)
        machine_.frames[call].resume = 0;
}

} // namespace polyc::vm
