// Selects one instruction on vectors. Most are one instruction of the processor, and the others a
// short makeshift, as SSE2 in particular has many gaps. ir/passes/vectorise/costs.cpp lists what is
// selected here.
//
// A vector shorter than 16 bytes is the low lanes of a register, whose other lanes hold anything.
#pragma once

#include "backends/x86/select/selector.hpp"

namespace polyc::x86 {

/// The instructions that do one thing to lanes of i8, i32, i64 and f64.
using ByLane = std::array<Mnemonic, 4>;

constexpr Mnemonic pick(const ByLane& choices, Type type) {
    return choices.at(static_cast<int>(lane_of(type)) - static_cast<int>(Type::I8));
}

class VectorSelector {
public:
    VectorSelector(Selector& scalars, ValueId value);
    void select();

private:
    // vector.cpp. The steps that all are made of give their result in a new register.
    Register compute();
    Register load();
    void store();
    Register fresh();
    Register copy_of(const Operand& from);
    Register apply(Mnemonic mnemonic, const Operand& left, const Operand& right);
    Register apply(Mnemonic mnemonic, Register left, Register right, int choice);
    Register shuffle(Mnemonic mnemonic, const Operand& from, int order);
    Register shift(Mnemonic mnemonic, Register from, int count);
    Register unary(Operation operation, Mnemonic mnemonic, const Operand& from);
    Register zero();
    Operand constant(Type lane, std::span<const std::int64_t> lanes);
    Operand constant(Type lane, std::int64_t each) { return constant(lane, {&each, 1}); }
    Register in_register(ValueId value) { return scalars_.in_register(value); }
    Operand register_or_memory(ValueId value);
    std::optional<std::int64_t> splat_constant(ValueId value) const;

    // vector_arithmetic.cpp
    Register binary(const ByLane& choices, bool may_swap);
    Register negate();
    Register shift_lanes();
    Register multiply();
    Register multiply_longs();
    Register multiply_words(Mnemonic mnemonic, int halves);
    Register multiply_high();
    Register signs_of_longs(Register longs);

    // vector_masks.cpp
    Register compare();
    Register equal(Type type, const Operand& left, const Operand& right);
    Register greater(Type type, const Operand& left, const Operand& right);
    bool is_mask(ValueId value, int depth = 0) const;
    Register mask_in(ValueId value);
    Register blend(Register mask, const Operand& if_true, const Operand& if_false);
    Register choose();
    Register extreme();

    // vector_lanes.cpp
    Register in_low_lane(ValueId scalar);
    Register splat();
    Register pack();
    Register pack(std::span<const ValueId> lanes);
    Register upper_half(Register whole);
    void extract();
    Register reverse();
    Register convert();
    Register widen(Type to, Type from);
    Register narrow(Type to, Type from);

    ValueId operand(std::size_t at) const { return instruction_.operands[at]; }
    Type type_of(ValueId value) const { return scalars_.type_of(value); }

    Selector& scalars_;
    const ir::Function& source_;
    const ir::Instruction& instruction_;
    ValueId value_;
    Type lane_; ///< The type of the result's lanes.
    bool has_avx_;
    int size_; ///< The bytes of the registers that the steps work on, 16 or 32.
};

} // namespace polyc::x86
