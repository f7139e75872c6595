// Regroups sums, minima and maxima so that what a loop carries from round to round comes in last.
// In `(total + a) + b` each round waits two additions for the one before, and in `total + (a + b)`
// only one. Integers wrap, so this is always exact. Reals are left alone.
// Needs: if-convert and recurrences; then dce. Keeps: loops; it adds preheaders.
#include "ir/passes/editing.hpp"
#include "ir/passes/passes.hpp"

namespace polyc::ir {
namespace {

enum class Kind : std::uint8_t { None, Sum, Minimum, Maximum };

/// An operation whose operands may be taken in any order and any grouping.
struct Combination {
    Kind kind = Kind::None;
    std::array<ValueId, 2> operands = {};
};

Combination combination_of(const Function& function, ValueId value) {
    const Instruction& instruction = function[value];
    if (!is_integer(instruction.type))
        return {};
    if (instruction.is(Opcode::Add))
        return {Kind::Sum, {instruction.operands[0], instruction.operands[1]}};
    if (!instruction.is(Opcode::Select))
        return {};
    const Instruction& test = function[instruction.operands[0]];
    const bool is_less = test.is(Opcode::Lt) || test.is(Opcode::Le);
    if (!is_less && !test.is(Opcode::Gt) && !test.is(Opcode::Ge))
        return {};
    for (const std::size_t side : {0, 1}) {
        if (instruction.operands[1] == test.operands[side] &&
            instruction.operands[2] == test.operands[1 - side]) {
            return {is_less == (side == 0) ? Kind::Minimum : Kind::Maximum,
                    {test.operands[0], test.operands[1]}};
        }
    }
    return {};
}

class Regrouper {
public:
    explicit Regrouper(Function& function) : function_(function), out_(function) {}

    bool regroup(const LoopForest& loops, LoopId loop) {
        if (uses_.empty()) {
            uses_ = function_.count_uses();
            is_carried_.resize(uses_.size());
        }
        // A counter is known long before it is needed.
        for (const ValueId phi : function_.phis(loops[loop].header))
            is_carried_[phi] = !counter_step(function_, loops, loop, phi);
        bool changed = false;
        for (const BlockId block : loops.blocks(loop)) {
            out_.rewrite(block, [&](ValueId value) {
                const auto is_carried_here = [&](ValueId operand) {
                    return loops.contains(loop, function_[operand].block) && is_carried(operand);
                };
                if (std::ranges::any_of(function_[value].operands, is_carried_here) &&
                    !(function_[value].is(Opcode::Phi) && block == loops[loop].header)) {
                    is_carried_[value] = true;
                    changed |= bring_in_last(value);
                }
            });
        }
        return changed;
    }

private:
    bool is_carried(ValueId value) const {
        return value.index < is_carried_.size() && is_carried_[value];
    }

    /// The operand that is carried and then the other, if just one is.
    std::optional<std::pair<ValueId, ValueId>> sorted(const Combination& combination) const {
        const auto [first, second] = combination.operands;
        if (combination.kind == Kind::None || is_carried(first) == is_carried(second))
            return std::nullopt;
        return is_carried(first) ? std::pair(first, second) : std::pair(second, first);
    }

    bool bring_in_last(ValueId value) {
        const Combination outer = combination_of(function_, value);
        const auto last = sorted(outer);
        if (!last || function_[last->first].block != function_[value].block)
            return false;
        // A minimum or a maximum uses each operand twice: to compare it, and to select it.
        const Combination inner = combination_of(function_, last->first);
        const auto first = sorted(inner);
        if (!first || inner.kind != outer.kind ||
            uses_[last->first] != (outer.kind == Kind::Sum ? 1U : 2U))
            return false;
        const ValueId rest = combine(outer.kind, first->second, last->second);
        SmallList<ValueId> operands = operands_for(outer.kind, first->first, rest);
        function_[value].operands = std::move(operands);
        return true;
    }

    SmallList<ValueId> operands_for(Kind kind, ValueId left, ValueId right) {
        if (kind == Kind::Sum)
            return {left, right};
        return {out_.binary(kind == Kind::Minimum ? Opcode::Lt : Opcode::Gt, left, right), left,
                right};
    }

    ValueId combine(Kind kind, ValueId left, ValueId right) {
        SmallList<ValueId> operands = operands_for(kind, left, right);
        return out_.emit(kind == Kind::Sum ? Opcode::Add : Opcode::Select, function_[left].type,
                         std::move(operands));
    }

    Function& function_;
    Rewriter out_;
    IdVector<ValueId, std::uint32_t> uses_;
    /// True for what depends on a value from the round before, other than a counter.
    IdVector<ValueId, bool> is_carried_;
};

} // namespace

bool reassociate(Function& function, Machine /*machine*/) {
    Regrouper regrouper(function);
    return for_each_tight_loop(function, [&](const ControlFlow& flow, LoopId loop) {
        return regrouper.regroup(flow.loops, loop);
    });
}

} // namespace polyc::ir
