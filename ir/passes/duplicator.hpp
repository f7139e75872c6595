// Copies blocks, and afterwards restores SSA form. Until then an instruction and its copies count
// as one variable: a use of it means whichever of them ran last.
#pragma once

#include "ir/passes/ssa_builder.hpp"

namespace polyc::ir {

class Duplicator {
public:
    explicit Duplicator(Function& function) : function_(function) {}

    /// Gives the edge from `from` to `block` a copy of `block` to itself, and returns the copy.
    BlockId copy_for_edge(BlockId from, BlockId block) { return copy_round(from, {&block, 1})[0]; }
    /// Likewise for the blocks of a loop, header first. The copy is one round, which then goes on
    /// to the original header. `from` may be in the loop. Returns the copy of each block.
    std::vector<BlockId> copy_round(BlockId from, std::span<const BlockId> blocks) {
        return copy_blocks(from, blocks, false);
    }
    /// Likewise, but the copy is a loop of its own.
    std::vector<BlockId> copy_loop(BlockId from, std::span<const BlockId> blocks) {
        return copy_blocks(from, blocks, true);
    }
    /// Returns whether anything was copied. Each copy is laid out after the block that leads to it.
    bool finish();

private:
    std::vector<BlockId> copy_blocks(BlockId from, std::span<const BlockId> blocks, bool loops);
    /// The phis of the copy have no operands yet.
    BlockId copy_instructions(BlockId block);
    /// Adds an edge to `copy` that stands for the edge from `from` to its original, `block`.
    void enter_copy(BlockId from, BlockId block, BlockId new_from, BlockId copy);
    VariableId variable_of(ValueId value) const {
        return value.index < variables_.size() ? variables_[value] : VariableId();
    }
    /// Calls `read(operand, variable)` and `write(value, variable)` in the order that a block does.
    template <class Read, class Write>
    void each_access(BlockId block, Read read, Write write);
    void lay_out();

    Function& function_;
    IdVector<VariableId, ValueId> originals_;
    IdVector<ValueId, VariableId> variables_;
    /// Each copy, after the block that it is to follow in the layout.
    std::vector<std::pair<BlockId, BlockId>> copies_;
};

} // namespace polyc::ir
