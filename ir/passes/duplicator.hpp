// Copies blocks, and afterwards restores SSA form. Until then an instruction and its copies count
// as one variable: a use of it means whichever of them ran last.
#pragma once

#include "ir/passes/ssa_builder.hpp"

namespace polyc::ir {

class Duplicator {
public:
    explicit Duplicator(Function& function) : function_(function) {}

    /// Gives the edge from `from` to `block` a copy of `block` to itself, and returns the copy.
    BlockId copy_for_edge(BlockId from, BlockId block);
    /// Returns whether anything was copied. Each copy is laid out after the block that leads to it.
    bool finish();

private:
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
    std::vector<std::pair<BlockId, BlockId>> copies_; ///< Pairs of `from` and the copy made for it.
};

} // namespace polyc::ir
