// Decides what is worth translating. A block needs a translation for each depth, so a program whose
// frames keep changing size could spend all its time and memory here; both are rationed.
#include "runtime/vm/accelerator.hpp"

namespace polyc::vm {
namespace {

/// Many times what translating the whole program once takes.
std::int64_t allowance(const Program& program) {
    return 4 * std::ssize(program.instructions) + (1 << 15);
}

} // namespace

Accelerator::Accelerator(Machine& machine, std::int64_t max_steps)
    : machine_(machine), max_steps_(max_steps),
      last_depths_(machine.program.instructions.size(), -1), credit_(allowance(machine.program)) {
    forget_translation();
}

void Accelerator::run() {
    const Context context = {static_cast<std::int32_t>(machine_.sp - machine_.fp),
                             machine_.calls == 0 ? static_cast<std::int32_t>(machine_.fp)
                                                 : Context::in_call};
    if (translation_.entries[machine_.pc].context != context && !find_version(context) &&
        !try_translating(context))
        return;
    const Entry& entry = translation_.entries[machine_.pc];
    if (machine_.fp >= entry.below && machine_.fp + entry.above <= machine_.memory.stack_limit())
        execute(machine_, translation_, max_steps_);
}

bool Accelerator::find_version(Context context) {
    const auto found = translation_.versions.find(version_key(machine_.pc, context.depth));
    if (found == translation_.versions.end() || found->second.context != context)
        return false;
    translation_.entries[machine_.pc] = found->second;
    return true;
}

bool Accelerator::try_translating(Context context) {
    // Each block that the machine runs by itself pays for one operation.
    ++credit_;
    if (std::exchange(last_depths_[machine_.pc], context.depth) != context.depth || credit_ < 0)
        return false;
    if (std::ssize(translation_.operations) > allowance(machine_.program))
        forget_translation();
    credit_ += std::ssize(translation_.operations);
    translate(machine_.program, static_cast<std::int32_t>(machine_.pc), context, translation_);
    credit_ -= std::ssize(translation_.operations);
    return true;
}

void Accelerator::forget_translation() {
    translation_ = {};
    translation_.entries.resize(machine_.program.instructions.size() + 1);
    for (std::size_t call = 0; call <= machine_.calls; ++call)
        machine_.frames[call].resume = 0;
}

} // namespace polyc::vm
