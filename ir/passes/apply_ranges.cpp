// Uses the ranges of integers to decide comparisons, to drop checks that cannot fail and divisions
// that change nothing, and to divide in 32 bits what fits in them.
// Needs: ssa and simplify; then cfg and dce. Keeps: the control-flow graph.
#include "ir/analysis/ranges.hpp"
#include "ir/passes/editing.hpp"
#include "ir/passes/passes.hpp"

namespace polyc::ir {
namespace {

/// A cheaper value for a division or remainder of integers, if there is one.
ValueId cheaper_division(Function& function, const Ranges& ranges, Rewriter& rewriter,
                         ValueId value, Machine machine) {
    const Instruction division = function[value]; // A copy, since values are about to be added.
    const ValueId left = division.operands[0];
    const ValueId right = division.operands[1];
    const Range dividend = ranges.at(left, division.block);
    const Range divisor = ranges.at(right, division.block);
    if (divisor.low > 0 && dividend.magnitude() < static_cast<std::uint64_t>(divisor.low))
        return division.is(Opcode::Rem) ? left : function.constant(division.type, 0);

    // The least i32 is left out, since dividing it by -1 fails only in 32 bits.
    const Range narrow = {-INT32_MAX, INT32_MAX};
    if (machine == Machine::Stack || division.type != Type::I64 || !dividend.is_within(narrow) ||
        !divisor.is_within(narrow))
        return {};
    const ValueId narrow_left = rewriter.convert(Type::I32, left);
    const ValueId narrow_right = rewriter.convert(Type::I32, right);
    return rewriter.convert(Type::I64, rewriter.binary(division.opcode, narrow_left, narrow_right));
}

/// Drops the sign bit from a mask, if the value that is masked cannot have it.
ValueId cheaper_mask(const Function& function, const Ranges& ranges, Rewriter& rewriter,
                     const Instruction& masked) {
    const std::int64_t mask = function.integer_constant(masked.operands[1]).value_or(0);
    if (mask >= 0 || ranges.at(masked.operands[0], masked.block).low < 0)
        return {};
    return rewriter.binary(Opcode::And, masked.operands[0], mask & ~least_of(masked.type));
}

} // namespace

bool apply_ranges(Function& function, Machine machine) {
    const ControlFlow flow(function);
    const Ranges ranges(function, flow);
    Rewriter rewriter(function);
    bool changed = false;
    for (const BlockId block : function.blocks.ids()) {
        rewriter.rewrite(block, [&](ValueId value) {
            const Instruction& instruction = function[value];
            ValueId better;
            if (instruction.is(Opcode::Branch)) {
                if (const auto answer = ranges.decide(instruction.operands[0], block)) {
                    const ValueId constant = function.constant(Type::I32, *answer ? 1 : 0);
                    changed |= std::exchange(function[value].operands[0], constant) != constant;
                }
            } else if (is_comparison(instruction.opcode)) {
                if (const auto answer = ranges.decide(value, block))
                    better = function.constant(Type::I32, *answer ? 1 : 0);
            } else if (instruction.is(Opcode::And)) {
                better = cheaper_mask(function, ranges, rewriter, instruction);
            } else if (instruction.is(Opcode::Check)) {
                const ValueId index = instruction.operands[0];
                if (ranges.at(index, block).low >= 0 &&
                    ranges.is_below(index, instruction.operands[1], block)) {
                    function[value].name = {}; // It is the array's, not the index's.
                    better = index;
                }
            } else if (is_integer_division(instruction)) {
                better = cheaper_division(function, ranges, rewriter, value, machine);
            }
            if (better) {
                function.replace(value, better);
                changed = true;
            }
        });
    }
    if (changed)
        function.sweep();
    return changed;
}

} // namespace polyc::ir
