// Makes the machine fast. Code that runs a second time is specialised: it is rewritten as
// operations that take the depth of the frame for a constant. An operation handles only the usual
// case. On meeting anything else it changes nothing and hands over to the machine, so faults,
// dialects and step counts are exactly those of running one instruction at a time.
#pragma once

#include "runtime/vm/machine.hpp"
#include "runtime/vm/operation.hpp"

namespace polyc::vm {

class Accelerator {
public:
    explicit Accelerator(Machine& machine);

    /// Call at the start of a block. Runs the program on from there, perhaps not at all, and never
    /// past step number `max_steps`.
    void run(std::int64_t max_steps);

private:
    bool find_version(Context context);
    bool try_specialising(Context context);
    bool make_room(std::int64_t cells);
    void forget_fast_code();

    Machine& machine_;
    FastCode fast_code_;
    /// For each block, the depth of the frame when it was last reached and had no fast code.
    std::vector<std::int32_t> last_depths_;
    /// Each operation that is made costs one. Nothing is specialised while this is negative.
    std::int64_t credit_;
};

/// Specialises the code that jumps can reach from `pc`, and gives its blocks their entries.
void specialise(const Program& program, std::int32_t pc, Context context, FastCode& fast_code);

/// Runs operations until one hands over, or the steps come near `max_steps`.
void execute(Machine& machine, const FastCode& fast_code, std::int64_t max_steps);

} // namespace polyc::vm
