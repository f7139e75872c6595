// Makes the machine fast. Code that runs a second time is translated into operations, with the
// depth of the stack as a known constant. An operation handles only the usual case. On meeting
// anything else it changes nothing and hands over to the machine, so faults, dialects and step
// counts are exactly those of running one instruction at a time.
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
    bool try_translating(Context context);
    bool make_room(std::int64_t cells);
    void forget_translation();

    Machine& machine_;
    Translation translation_;
    std::vector<std::int32_t> last_depths_; ///< When each block was last reached untranslated.
    std::int64_t credit_;                   ///< Operations that may be made now.
};

/// Translates the code that jumps can reach from `pc`, and gives its blocks their entries.
void translate(const Program& program, std::int32_t pc, Context context, Translation& translation);

/// Runs operations until one hands over, or the steps come near `max_steps`.
void execute(Machine& machine, const Translation& translation, std::int64_t max_steps);

} // namespace polyc::vm
