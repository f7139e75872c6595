// Once a round has computed `i + 1`, as it does early in `a[i + 1] = a[i]`, what still needs `i` is
// written in terms of that. The old and the new counter are then never alive together, which saves
// a register and a copy in every round; in an address the correction is free.
// Needs: to come after simplify, which would undo it. Keeps: the control-flow graph.
#include "ir/passes/editing.hpp"
#include "ir/passes/passes.hpp"

namespace polyc::ir {
namespace {

class Rebaser {
public:
    explicit Rebaser(Function& function)
        : function_(function), flow_(function), rewriter_(function),
          stepped_(function.values.size()) {}

    bool run() {
        for (const BlockId block : flow_.loops.order()) {
            rewriter_.rewrite(block, [&](ValueId value) {
                if (!function_[value].is(Opcode::Phi) && !note_step(value))
                    rebase(value);
            });
        }
        return changed_;
    }

private:
    /// Returns whether `value` is the next value of a counter.
    bool note_step(ValueId value) {
        const Instruction& sum = function_[value];
        if (!sum.is(Opcode::Add) || !function_.integer_constant(sum.operands[1]))
            return false;
        const ValueId counter = sum.operands[0];
        if (!function_[counter].is(Opcode::Phi) || !function_[counter].operands.contains(value) ||
            !flow_.loops.headed_by(function_[counter].block) || stepped_[counter])
            return false;
        stepped_[counter] = value;
        return true;
    }

    void rebase(ValueId user) {
        for (std::size_t at = 0; at < function_[user].operands.size(); ++at) {
            const ValueId next = stepped_[function_[user].operands[at]];
            if (!next || !flow_.tree.dominates(function_[next].block, function_[user].block) ||
                is_in_inner_loop(function_[user].block, function_[next].block))
                continue;
            const std::uint64_t step = function_[function_[next].operands[1]].immediate;
            const auto added = function_.integer_constant(function_[user].operands.back());
            changed_ = true;
            if (function_[user].is(Opcode::Add) && added) {
                const ValueId rest = function_.constant(function_[next].type, *added - step);
                function_[user].operands = {next, rest};
                return;
            }
            const ValueId old = rewriter_.binary(Opcode::Add, next, -step);
            function_[user].operands[at] = old;
        }
    }

    /// There the correction would be made in every round.
    bool is_in_inner_loop(BlockId block, BlockId step) const {
        const LoopId loop = flow_.loops.loop_of(block);
        return loop && !flow_.loops.contains(loop, step);
    }

    Function& function_;
    ControlFlow flow_;
    Rewriter rewriter_;
    IdVector<ValueId, ValueId> stepped_; ///< For a counter, its next value, once that is seen.
    bool changed_ = false;
};

} // namespace

bool rebase_counters(Function& function, Machine /*machine*/) {
    return may_have_loops(function) && Rebaser(function).run();
}

} // namespace polyc::ir
