// Adds instructions and blocks in front of a loop. It folds constants as it goes, so that a loop of
// a known length gets no tests that are not needed.
#pragma once

#include "ir/passes/vectorise/inner_loop.hpp"

namespace polyc::ir::vectoriser {

class Writer {
public:
    explicit Writer(InnerLoop& loop);

    BlockId block;  ///< Instructions go to the end of this, which has no terminator yet.
    ValueId origin; ///< They have this instruction's place in the source.

    Type type_of(ValueId value) const { return function_[value].type; }
    ValueId i32(std::int64_t value) { return function_.constant(Type::I32, value); }
    ValueId emit(Opcode opcode, Type type, SmallList<ValueId> operands, Type element = Type::Void);
    ValueId binary(Opcode opcode, ValueId left, ValueId right);
    ValueId binary(Opcode opcode, ValueId left, std::int64_t right) {
        return binary(opcode, left, function_.constant(type_of(left), right));
    }
    ValueId convert(Type type, ValueId value);
    ValueId element(Type element, ValueId base, ValueId index);
    ValueId splat(Type vector, ValueId lane);

    /// Computes what a linear value of the loop is in the round with this number, an i32.
    ValueId in_round(ValueId value, ValueId round);
    /// Computes how much a linear value grows in each round. For a pointer that is in bytes.
    ValueId step_of(ValueId value);
    ValueId distance(ValueId from, ValueId to);

    void jump(BlockId target);
    ValueId branch(ValueId condition, BlockId if_true, BlockId if_false);

private:
    ValueId copy_for_round(ValueId value, ValueId round,
                           std::unordered_map<std::uint32_t, ValueId>& copies);

    InnerLoop& loop_;
    Function& function_;
};

} // namespace polyc::ir::vectoriser
