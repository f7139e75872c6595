// Loop-invariant code motion: what gives the same result in every round of a loop moves in front of
// it, and of as many loops around it as it can. What can fail moves only if it was sure to run.
// Needs: ssa, and rotate to move anything that can fail. Keeps: loops; it adds preheaders.
#include "ir/analysis/memory_history.hpp"
#include "ir/passes/editing.hpp"
#include "ir/passes/passes.hpp"

namespace polyc::ir {
namespace {

// A value that leaves a loop is then live in all its blocks, and the later stages pay for each. The
// sum of those is held to this much, so that thousands of values and blocks are not quadratic.
constexpr std::size_t blocks_per_function = 5'000;
constexpr std::size_t blocks_per_value = 8;

class Hoister {
public:
    Hoister(Function& function, const ControlFlow& flow, const Aliases& aliases, Machine machine)
        : function_(function), loops_(flow.loops), aliases_(aliases), machine_(machine),
          written_(written_in_loops(function, loops_, aliases)),
          is_sure_(blocks_sure_to_run(function, flow)), may_have_failed_(loops_.size()),
          calls_(loops_.size()),
          budget_(blocks_per_function + blocks_per_value * function.values.size()) {
        for (const LoopId loop : loops_.ids())
            preheaders_.add(loops_.preheader(function, loop));
        for (const BlockId block : loops_.order()) {
            if (!loops_.loop_of(block) || machine == Machine::Stack || !makes_call(function, block))
                continue;
            for (LoopId loop = loops_.loop_of(block); loop && !calls_[loop];
                 loop = loops_[loop].parent)
                calls_[loop] = true;
        }
    }

    bool run() {
        std::size_t moved = 0;
        for (const BlockId block : loops_.order()) {
            if (loops_.loop_of(block))
                moved += std::erase_if(function_[block].instructions,
                                       [&](ValueId value) { return hoist(value); });
        }
        return moved > 0;
    }

private:
    bool hoist(ValueId value) {
        const BlockId home = function_[value].block;
        BlockId block = home;
        std::size_t cost = 0;
        for (LoopId loop = loops_.loop_of(block);
             loop && loops_[loop].size <= budget_ && can_leave(value, block);
             loop = loops_.loop_of(block)) {
            block = preheaders_[loop];
            cost = loops_[loop].size;
        }
        budget_ -= cost;
        if (loops_.loop_of(block) && function_.may_trap(function_[value]))
            may_have_failed_[loops_.loop_of(block)] = true;
        if (block != home)
            move_to_end(function_, value, block);
        return block != home;
    }

    /// Whether an instruction that stood in `block` could leave the innermost loop around that.
    bool can_leave(ValueId value, BlockId block) const {
        const Instruction& instruction = function_[value];
        const LoopId loop = loops_.loop_of(block);
        for (const ValueId operand : instruction.operands) {
            if (loops_.contains(loop, function_[operand].block))
                return false;
        }
        switch (instruction.opcode) {
        case Opcode::Load:
            return (aliases_.effects(value).reads & written_[loop]) == 0 &&
                   (is_sure_[block] || aliases_.is_always_valid(location_of(function_, value)));
        case Opcode::Div:
        case Opcode::Rem:
            return !function_.may_trap(instruction) || (is_sure_[block] && !may_have_failed_[loop]);
        // Making this again costs less than keeping it across a call.
        case Opcode::Add:
            return !calls_[loop] || !function_.integer_constant(instruction.operands[1]);
        // A check must leave whenever the load that it guards can.
        case Opcode::Check: return is_sure_[block];
        // A stack machine indexes and accesses in one operation.
        case Opcode::Element: return machine_ != Machine::Stack;
        default: return has(instruction.opcode, Pure);
        }
    }

    Function& function_;
    const LoopForest& loops_;
    const Aliases& aliases_;
    Machine machine_;
    IdVector<LoopId, ObjectSet> written_;
    IdVector<BlockId, bool> is_sure_;
    IdVector<LoopId, bool> may_have_failed_; ///< In the part of the loop seen so far.
    IdVector<LoopId, bool> calls_;           ///< The loop, or one inside it, makes a call.
    IdVector<LoopId, BlockId> preheaders_;
    std::size_t budget_;
};

} // namespace

bool hoist_invariants(Function& function, const Aliases& aliases, Machine machine) {
    if (!may_have_loops(function))
        return false;
    bool changed = false;
    const ControlFlow flow = with_preheaders(function, changed);
    return Hoister(function, flow, aliases, machine).run() || changed;
}

} // namespace polyc::ir
