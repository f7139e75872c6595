// Small edits to instructions and to the control-flow graph that several passes make.
#pragma once

#include "ir/analysis/loops.hpp"

#include <algorithm>
#include <functional>

namespace polyc::ir {

/// Goes through a block and lets a pass put new instructions before the one that it is looking at.
class Rewriter {
public:
    explicit Rewriter(Function& function) : function_(function) {}

    template <class Visit>
    void rewrite(BlockId block, Visit visit) {
        rewritten_.clear();
        block_ = block;
        for (const ValueId value : function_[block].instructions) {
            current_ = value;
            visit(value);
            rewritten_.push_back(value);
        }
        if (rewritten_.size() != function_[block].instructions.size())
            function_[block].instructions = rewritten_;
    }

    /// Puts what `emit_all` emits before the terminator of a block, as if `model` were the current
    /// instruction. Gives what `emit_all` returns.
    template <class EmitAll>
    auto append(BlockId block, ValueId model, EmitAll emit_all) {
        rewritten_.clear();
        block_ = block;
        current_ = model;
        auto result = emit_all();
        std::vector<ValueId>& all = function_[block].instructions;
        all.insert(all.end() - 1, rewritten_.begin(), rewritten_.end());
        return result;
    }

    /// The new instruction has the position of the current one.
    ValueId emit(Opcode opcode, Type type, SmallList<ValueId> operands, Type element = Type::Void);
    ValueId binary(Opcode opcode, ValueId left, ValueId right);
    ValueId binary(Opcode opcode, ValueId left, std::int64_t right) {
        return binary(opcode, left, function_.constant(function_[left].type, right));
    }
    ValueId convert(Type type, ValueId value);

private:
    Function& function_;
    BlockId block_;
    ValueId current_;
    std::vector<ValueId> rewritten_;
};

/// Points the operands of one instruction past any copies, without waiting for the sweep.
inline void resolve_operands(Function& function, ValueId value) {
    for (ValueId& operand : function[value].operands)
        operand = function.resolve(operand);
}

/// Puts an instruction that stands in no block's list just before a terminator.
void move_to_end(Function& function, ValueId value, BlockId block);
/// Adds a phi after those that the block has.
ValueId add_phi(Function& function, BlockId block, Instruction phi);
/// Adds an edge from `from` to `to`. On it, each phi of `to` takes the same value as it does from
/// predecessor number `way`.
void add_edge_like(Function& function, BlockId from, BlockId to, std::size_t way);
/// Turns the branch that ends `block` into a jump to one of its two successors.
void decide_branch(Function& function, BlockId block, BlockId taken);
/// Gives `to`, which has no successors yet, those of `from`.
void move_successors(Function& function, BlockId from, BlockId to);

/// Gives every loop a preheader, and returns the analyses of the result.
ControlFlow with_preheaders(Function& function, bool& changed);

/// Whether a loop is innermost and makes no calls: only there is a value likely to stay in a
/// register.
bool is_tight(const Function& function, const LoopForest& loops, LoopId loop);
/// Calls `visit`, which says whether it changed anything, for each tight loop. Each loop gets a
/// preheader first.
bool for_each_tight_loop(Function& function,
                         const std::function<bool(const ControlFlow&, LoopId)>& visit);

/// The instructions of a loop, but for its phis.
std::size_t size_of_loop(const Function& function, const LoopForest& loops, LoopId loop);

template <class Test>
bool any_loop(const LoopForest& loops, Test test) {
    for (const LoopId loop : loops.ids()) {
        if (test(loop))
            return true;
    }
    return false;
}

/// Whether a leaf is a constant or the address of a symbol, which mean the same in any function.
inline bool is_module_wide(const Instruction& leaf) {
    return leaf.is(Opcode::Constant) || leaf.is(Opcode::Global) || leaf.is(Opcode::Function);
}
/// Makes in `function` the equal of a module-wide leaf of another function.
ValueId import_leaf(Function& function, const Instruction& leaf);

inline bool is_integer_division(const Instruction& instruction) {
    return (instruction.is(Opcode::Div) || instruction.is(Opcode::Rem)) &&
           is_integer(instruction.type);
}

/// Whether two instructions are the quotient and the remainder of the same integers.
inline bool are_divmod(const Instruction& first, const Instruction& second) {
    return is_integer_division(first) && is_integer_division(second) &&
           first.opcode != second.opcode && first.operands == second.operands;
}

inline bool overflows(const Function& function, BlockId block) {
    return function[function[block].terminator()].is(Opcode::Overflow);
}

/// The bytes that a function's slots take together.
std::int64_t frame_bytes(const Function& function);

template <class Test>
bool any_instruction(const Function& function, Test test) {
    return std::any_of(function.blocks.begin(), function.blocks.end(), [&](const Block& block) {
        return std::any_of(block.instructions.begin(), block.instructions.end(), test);
    });
}
bool contains_opcode(const Function& function, Opcode opcode);

} // namespace polyc::ir
