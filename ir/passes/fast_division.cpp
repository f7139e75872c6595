// Gives a division a fast path for the operands that are usual, behind a test that leads all others
// to the division itself. So every run-time error still comes from that.
//
// On a 64-bit machine, a divisor that does not change in a loop gets its reciprocal before the
// loop, and the fast path multiplies. On a 32-bit machine, an i64 division is a call, and the fast
// path is an i32 division for operands that fit.
// Needs: licm and divmod; then simplify and dce. Keeps: loops; it adds preheaders.
#include "ir/passes/editing.hpp"
#include "ir/passes/passes.hpp"

#include <map>

namespace polyc::ir {
namespace {

/// A fast path takes the numbers from 0 to 2^31 - 1, which have no bit from this one up.
constexpr int narrow_bits = 31;

/// A quotient or a remainder, or both side by side.
using Divisions = SmallList<ValueId>;

/// A fast path gives both, and `dce` drops the one that is not needed.
struct Results {
    ValueId quotient;
    ValueId remainder;
};

/// Cuts a block into a test, a fast and a slow path, and a block where they meet again.
class Fork {
public:
    /// The divisions, which start at index `at` of their block, become the slow path.
    Fork(Function& function, const Divisions& divisions, std::size_t at)
        : function_(function), divisions_(divisions), head_(function[divisions[0]].block),
          fast_(function.add_block()), slow_(function.add_block()), join_(function.add_block()) {
        std::vector<ValueId>& all = function[head_].instructions;
        function[join_].instructions.assign(all.begin() + at, all.end());
        all.resize(at);
        for (const ValueId value : function[join_].instructions)
            function[value].block = join_;
        move_successors(function, head_, join_);
        for (const ValueId division : divisions)
            copies_.push_back(function.append(slow_, function[division]));
        end_with(head_, Opcode::Branch, {slow_, fast_});
        end_with(fast_, Opcode::Jump, {join_});
        end_with(slow_, Opcode::Jump, {join_});
    }

    /// `test` emits what is not zero if the slow path is needed, and `fast` the `Results`.
    template <class Test, class Fast>
    void fill(Rewriter& out, Test test, Fast fast) {
        const ValueId is_unusual = out.append(head_, divisions_[0], test);
        function_[function_[head_].terminator()].operands = {is_unusual};
        const Results results = out.append(fast_, divisions_[0], fast);
        // Each division becomes the phi of its two results, so its uses need not change.
        for (std::size_t at = 0; at < divisions_.size(); ++at) {
            Instruction& phi = function_[divisions_[at]];
            phi.operands = {phi.is(Opcode::Div) ? results.quotient : results.remainder,
                            copies_[at]};
            phi.opcode = Opcode::Phi;
        }
    }

private:
    void end_with(BlockId block, Opcode opcode, const SmallList<BlockId>& successors) {
        const Instruction& division = function_[divisions_[0]];
        Instruction last{.opcode = opcode, .position = division.position};
        last.set_inlined_call(division.inlined_call());
        function_.append(block, std::move(last));
        for (const BlockId successor : successors)
            function_.add_edge(block, successor);
    }

    Function& function_;
    const Divisions& divisions_;
    BlockId head_;
    BlockId fast_;
    BlockId slow_;
    BlockId join_;
    SmallList<ValueId> copies_;
};

/// Calls `visit(divisions, index)` for those that `wanted` accepts. It goes from the end of the
/// block, so that `visit` may cut off what follows.
template <class Wanted, class Visit>
void for_each_division(Function& function, BlockId block, Wanted wanted, Visit visit) {
    for (std::size_t at = function[block].instructions.size(); at-- > 0;) {
        const ValueId value = function[block].instructions[at];
        if (!wanted(value))
            continue;
        const ValueId before = at > 0 ? function[block].instructions[at - 1] : ValueId();
        if (before && are_divmod(function[before], function[value]))
            visit(Divisions{before, value}, --at);
        else
            visit(Divisions{value}, at);
    }
}

ValueId exceeds_narrow(Rewriter& out, ValueId wide) {
    return out.binary(Opcode::Ne, out.binary(Opcode::Shr, wide, narrow_bits), 0);
}

bool divide_narrowly(Function& function, Machine machine) {
    const auto wanted = [&](ValueId value) {
        const Instruction& division = function[value];
        if (!is_integer_division(division) || division.type != Type::I64)
            return false;
        const std::int64_t divisor = function.integer_constant(division.operands[1]).value_or(1);
        return divisor > 0 && divisor <= INT32_MAX;
    };
    if (!any_instruction(function, wanted))
        return false;
    Rewriter out(function);
    const auto add_fast_path = [&](const Divisions& divisions, std::size_t at) {
        const ValueId dividend = function[divisions[0]].operands[0];
        const ValueId divisor = function[divisions[0]].operands[1];
        const bool is_constant = function[divisor].is(Opcode::Constant);
        const auto test = [&] {
            return exceeds_narrow(out, is_constant ? dividend
                                                   : out.binary(Opcode::Or, dividend, divisor));
        };
        const auto fast = [&] {
            ValueId left = out.convert(Type::I32, dividend);
            const ValueId right = out.convert(Type::I32, divisor);
            // The mask changes nothing, but tells `divide` that there is no sign to correct for.
            if (is_constant)
                left = out.binary(Opcode::And, left, INT32_MAX);
            const ValueId quotient = out.binary(Opcode::Div, left, right);
            const ValueId remainder = out.binary(Opcode::Rem, left, right);
            return Results{out.convert(Type::I64, quotient), out.convert(Type::I64, remainder)};
        };
        Fork(function, divisions, at).fill(out, test, fast);
    };
    for (const BlockId block : function.blocks.ids())
        for_each_division(function, block, wanted, add_fast_path);
    expand_divisions(function, machine);
    return true;
}

/// The reciprocal of a smaller divisor does not fit in an i64.
constexpr std::int64_t least_divisor = 3;

/// A reciprocal is live in all the blocks of its loop, and register allocation pays for each.
constexpr std::size_t max_loop_blocks = 200;

struct Reciprocal {
    /// A little more than 2^64 over the divisor. The excess is too small to change the quotient of
    /// any 32-bit dividend.
    ValueId multiplier;
    /// For an i32, whether the divisor is out of range. For an i64, all ones if so, and else zero.
    ValueId is_unusual;
};

Reciprocal emit_reciprocal(Function& function, Rewriter& out, ValueId divisor) {
    const Type type = function[divisor].type;
    ValueId is_unusual = out.binary(Opcode::Lt, divisor, least_divisor);
    if (type == Type::I64)
        is_unusual = out.binary(Opcode::Or, is_unusual, out.binary(Opcode::Gt, divisor, INT32_MAX));
    const ValueId usable = out.emit(Opcode::Select, type,
                                    {is_unusual, function.constant(type, least_divisor), divisor});
    const ValueId wide = out.convert(Type::I64, usable);
    const ValueId half = out.binary(Opcode::Div, function.constant(Type::I64, INT64_MAX), wide);
    const ValueId multiplier = out.binary(Opcode::Add, out.binary(Opcode::Mul, half, 2), 3);
    if (type == Type::I64)
        is_unusual = out.emit(Opcode::Neg, type, {out.convert(type, is_unusual)});
    return {multiplier, is_unusual};
}

/// The outermost loop around a division in which its divisor does not change, if any.
LoopId loop_of_invariance(const Function& function, const LoopForest& loops, ValueId value) {
    const Instruction& division = function[value];
    if (!is_integer_division(division) || function[division.operands[1]].is(Opcode::Constant))
        return {};
    LoopId outermost;
    for (LoopId loop = loops.loop_of(division.block);
         loop && loops[loop].size <= max_loop_blocks &&
         !loops.contains(loop, function[division.operands[1]].block);
         loop = loops[loop].parent)
        outermost = loop;
    return outermost;
}

/// Computes each reciprocal before its loop, and gives them by division.
std::map<ValueId, Reciprocal> add_reciprocals(Function& function, bool& changed) {
    const ControlFlow flow = with_preheaders(function, changed);
    std::vector<std::pair<ValueId, LoopId>> divisions;
    for (const Block& block : function.blocks) {
        for (const ValueId value : block.instructions) {
            if (const LoopId loop = loop_of_invariance(function, flow.loops, value))
                divisions.emplace_back(value, loop);
        }
    }
    Rewriter out(function);
    std::map<std::pair<LoopId, ValueId>, Reciprocal> made;
    std::map<ValueId, Reciprocal> reciprocals;
    for (const auto& [division, loop] : divisions) {
        const ValueId divisor = function[division].operands[1];
        Reciprocal& reciprocal = made[{loop, divisor}];
        if (!reciprocal.multiplier) {
            reciprocal = out.append(flow.loops.preheader(function, loop), division,
                                    [&] { return emit_reciprocal(function, out, divisor); });
        }
        reciprocals[division] = reciprocal;
    }
    return reciprocals;
}

bool multiply_by_reciprocals(Function& function) {
    const auto has_variable_divisor = [&](ValueId value) {
        return is_integer_division(function[value]) && function.may_trap(function[value]);
    };
    if (!may_have_loops(function) || !any_instruction(function, has_variable_divisor))
        return false;
    bool changed = false;
    const std::map<ValueId, Reciprocal> reciprocals = add_reciprocals(function, changed);
    Rewriter out(function);
    const auto add_fast_path = [&](const Divisions& divisions, std::size_t at) {
        const Type type = function[divisions[0]].type;
        const ValueId dividend = function[divisions[0]].operands[0];
        const ValueId divisor = function[divisions[0]].operands[1];
        const Reciprocal& reciprocal = reciprocals.at(divisions[0]);
        const auto test = [&] {
            return type == Type::I32 ? reciprocal.is_unusual
                                     : exceeds_narrow(out, out.binary(Opcode::Or, dividend,
                                                                      reciprocal.is_unusual));
        };
        const auto fast = [&] {
            const ValueId wide = out.convert(Type::I64, dividend);
            ValueId quotient =
                out.convert(type, out.binary(Opcode::MulHigh, wide, reciprocal.multiplier));
            // The product was rounded down, which is one too far for a negative dividend.
            if (type == Type::I32)
                quotient = out.binary(Opcode::Sub, quotient, out.binary(Opcode::Sar, dividend, 31));
            const ValueId multiple = out.binary(Opcode::Mul, quotient, divisor);
            return Results{quotient, out.binary(Opcode::Sub, dividend, multiple)};
        };
        Fork(function, divisions, at).fill(out, test, fast);
    };
    const auto wanted = [&](ValueId value) {
        return is_integer_division(function[value]) && reciprocals.contains(value);
    };
    for (const BlockId block : function.blocks.ids())
        for_each_division(function, block, wanted, add_fast_path);
    return changed || !reciprocals.empty();
}

} // namespace

bool add_fast_divisions(Function& function, Machine machine) {
    if (machine == Machine::Stack)
        return false;
    return machine == Machine::Registers64 ? multiply_by_reciprocals(function)
                                           : divide_narrowly(function, machine);
}

} // namespace polyc::ir
