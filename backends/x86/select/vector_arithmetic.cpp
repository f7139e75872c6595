// Arithmetic on vectors.
#include "backends/x86/select/vector.hpp"

namespace polyc::x86 {
namespace {

// Orders for `pshufd` and `shufps`, which work on four words at a time.
constexpr int odd_words_twice = 0b11'11'01'01;
constexpr int even_words = 0b10'00'10'00;
constexpr int odd_words = 0b11'01'11'01;
constexpr int middle_words_exchanged = 0b11'01'10'00;

} // namespace

using enum Mnemonic;

Register VectorSelector::binary(const ByLane& choices, bool may_swap) {
    ValueId left = operand(0);
    ValueId right = operand(1);
    // Only the second operand can be in memory.
    const bool is_load_first = has_avx_ && scalars_.is_foldable_load(left);
    const bool is_load_second = has_avx_ && scalars_.is_foldable_load(right);
    const auto dies = [&](ValueId value) {
        return scalars_.dies_here(value) ||
               (source_[value].is(Opcode::Phi) && scalars_.use_counts_[value] == 1);
    };
    if (may_swap && !is_load_second && (is_load_first || (dies(right) && !dies(left))))
        std::swap(left, right);
    const Operand second = register_or_memory(right);
    return apply(pick(choices, lane_), in_register(left), second);
}

Register VectorSelector::negate() {
    if (lane_ == Type::F64)
        return apply(Xorps, in_register(operand(0)), constant(lane_, INT64_MIN));
    const Operand negated = register_or_memory(operand(0));
    return apply(pick({Psubb, Psubd, Psubq}, lane_), zero(), negated);
}

/// Gives -1 for each negative lane, and 0 for the others.
Register VectorSelector::signs_of_longs(Register longs) {
    if (has_avx_)
        return apply(Pcmpgtq, zero(), longs);
    return shuffle(Pshufd, shift(Psrad, longs, 31), odd_words_twice);
}

Register VectorSelector::shift_lanes() {
    const Register from = in_register(operand(0));
    const auto count = static_cast<int>(source_[operand(1)].immediate);
    if (instruction_.is(Opcode::Shl))
        return shift(lane_ == Type::I32 ? Pslld : Psllq, from, count);
    if (instruction_.is(Opcode::Shr))
        return shift(lane_ == Type::I32 ? Psrld : Psrlq, from, count);
    if (lane_ == Type::I32)
        return shift(Psrad, from, count);
    if (count == 63)
        return signs_of_longs(from);
    // No shift of longs keeps the sign. If that is set, flipping it and then subtracting it
    // borrows from all the bits above.
    const Operand sign = constant(lane_, static_cast<std::int64_t>(1ULL << (63 - count)));
    return apply(Psubq, apply(Pxor, shift(Psrlq, from, count), sign), sign);
}

Register VectorSelector::multiply() {
    if (lane_ == Type::I64)
        return multiply_longs();
    if (lane_ == Type::I32 && !has_avx_)
        return multiply_words(Pmuludq, even_words);
    return binary({Ud2, Pmulld, Ud2, Mulpd}, true);
}

/// The full product of the low halves, plus the two cross products in the high half.
Register VectorSelector::multiply_longs() {
    const Register left = in_register(operand(0));
    const Register right = in_register(operand(1));
    Register cross = apply(Pmuludq, shuffle(Pshufd, left, odd_words_twice), right);
    if (operand(0) == operand(1))
        cross = apply(Paddq, cross, cross);
    else if (splat_constant(operand(1)).value_or(-1) >> 32 != 0)
        cross = apply(Paddq, cross, apply(Pmuludq, shuffle(Pshufd, right, odd_words_twice), left));
    cross = shift(Psllq, cross, 32);
    return apply(Paddq, apply(Pmuludq, left, right), cross);
}

/// `mnemonic` multiplies the even words into longs. It is used again for the odd words, and then
/// the `halves` that are wanted are gathered.
Register VectorSelector::multiply_words(Mnemonic mnemonic, int halves) {
    const auto odd_words_of = [&](ValueId value) {
        const Register all = in_register(value);
        return source_[value].is(Opcode::Splat) ? all : shuffle(Pshufd, all, odd_words_twice);
    };
    const Register odd_left = odd_words_of(operand(0));
    const Register odd_right = operand(0) == operand(1) ? odd_left : odd_words_of(operand(1));
    const Register odd = apply(mnemonic, odd_left, odd_right);
    const Register even = apply(mnemonic, in_register(operand(0)), in_register(operand(1)));
    if (has_avx_)
        return apply(Pblendd, shift(Psrlq, even, 32), odd, 0b10101010);
    return shuffle(Pshufd, apply(Shufps, even, odd, halves), middle_words_exchanged);
}

Register VectorSelector::multiply_high() {
    if (has_avx_)
        return multiply_words(Pmuldq, odd_words);
    // Without its sign a negative factor is 2^32 too large, which adds the other to the result.
    Register product = multiply_words(Pmuludq, odd_words);
    for (const std::size_t side : {0, 1}) {
        const std::optional<std::int64_t> known = splat_constant(operand(side));
        Register excess = in_register(operand(1 - side));
        if (!known)
            excess = apply(Pand, shift(Psrad, in_register(operand(side)), 31), excess);
        if (!known || *known < 0)
            product = apply(Psubd, product, excess);
    }
    return product;
}

} // namespace polyc::x86
