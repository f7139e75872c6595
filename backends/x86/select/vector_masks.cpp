// Comparisons of vectors, and the choices that their masks make.
#include "backends/x86/select/vector.hpp"

namespace polyc::x86 {
namespace {

constexpr int odd_words_twice = 0b11'11'01'01;
constexpr int neighbours_exchanged = 0b10'11'00'01;
/// How far back `is_mask` looks.
constexpr int max_depth = 4;

} // namespace

using enum Mnemonic;

Register VectorSelector::compare() {
    Opcode opcode = instruction_.opcode;
    ValueId left = operand(0);
    ValueId right = operand(1);
    const Type type = lane_of(type_of(left));
    // Reals have "less" and "less or equal". Integers have only "greater".
    const bool is_real = type == Type::F64;
    const bool is_equality = opcode == Opcode::Eq || opcode == Opcode::Ne;
    if (is_equality ? scalars_.is_foldable_load(left)
                    : opcode == Opcode::Ge || opcode == (is_real ? Opcode::Gt : Opcode::Lt)) {
        std::swap(left, right);
        opcode = mirrored(opcode);
    }
    const Operand second = register_or_memory(right);
    const Register first = in_register(left);
    if (is_real) {
        constexpr std::array in_order = {Cmpeqpd, Cmpneqpd, Cmpltpd, Cmplepd};
        return apply(in_order.at(static_cast<int>(opcode) - static_cast<int>(Opcode::Eq)), first,
                     second);
    }
    const Register holds = is_equality ? equal(type, first, second) : greater(type, first, second);
    const bool is_opposite = opcode == Opcode::Ne || opcode == Opcode::Le;
    return is_opposite ? apply(Pxor, holds, constant(type, -1)) : holds;
}

Register VectorSelector::equal(Type type, const Operand& left, const Operand& right) {
    if (type != Type::I64 || has_avx_)
        return apply(pick({Pcmpeqb, Pcmpeqd, Pcmpeqq}, type), left, right);
    const Register halves = apply(Pcmpeqd, left, right);
    return apply(Pand, shuffle(Pshufd, halves, neighbours_exchanged), halves);
}

Register VectorSelector::greater(Type type, const Operand& left, const Operand& right) {
    if (type != Type::I64 || has_avx_)
        return apply(pick({Pcmpgtb, Pcmpgtd, Pcmpgtq}, type), left, right);
    // The upper halves decide, unless they are equal. Then `right - left` has the answer in its
    // upper half, as the borrow from the lower.
    const Register difference = apply(Psubq, right, left);
    const Register by_lower = apply(Pand, difference, apply(Pcmpeqd, left, right));
    return shuffle(Pshufd, apply(Por, by_lower, apply(Pcmpgtd, left, right)), odd_words_twice);
}

/// Whether each lane is known to be 0 or -1.
bool VectorSelector::is_mask(ValueId value, int depth) const {
    const ir::Instruction& made = source_[value];
    if (const auto each = splat_constant(value))
        return *each == 0 || *each == -1;
    const auto are_masks_from = [&](std::size_t first) {
        return depth < max_depth && is_integer(lane_of(type_of(made.operands.back()))) &&
               std::all_of(made.operands.begin() + first, made.operands.end(),
                           [&](ValueId part) { return is_mask(part, depth + 1); });
    };
    switch (made.opcode) {
    case Opcode::And:
    case Opcode::Or:
    case Opcode::Xor:
    case Opcode::Convert:
    case Opcode::Reverse: return are_masks_from(0);
    case Opcode::Select: return are_masks_from(1);
    default: return is_comparison(made.opcode);
    }
}

/// The IR takes any lane but 0 for true, where the processor wants all its bits set.
Register VectorSelector::mask_in(ValueId value) {
    if (is_mask(value))
        return in_register(value);
    const Type type = lane_of(type_of(value));
    return apply(Pxor, equal(type, zero(), in_register(value)), constant(type, -1));
}

Register VectorSelector::blend(Register mask, const Operand& if_true, const Operand& if_false) {
    if (has_avx_) {
        scalars_.emit(Operation::MoveReal, size_, xmm0, mask);
        const Register result = copy_of(if_false);
        scalars_.emit(Operation::Blend, size_, result, if_true);
        return result;
    }
    const bool is_real = lane_ == Type::F64;
    const Register taken = apply(is_real ? Andps : Pand, if_true, mask);
    return apply(is_real ? Orps : Por, apply(is_real ? Andnps : Pandn, mask, if_false), taken);
}

Register VectorSelector::choose() {
    const Register mask = mask_in(operand(0));
    const bool is_real = lane_ == Type::F64;
    if (splat_constant(operand(2)) == 0)
        return apply(is_real ? Andps : Pand, mask, register_or_memory(operand(1)));
    if (splat_constant(operand(1)) == 0)
        return apply(is_real ? Andnps : Pandn, mask, register_or_memory(operand(2)));
    return blend(mask, register_or_memory(operand(1)), in_register(operand(2)));
}

Register VectorSelector::extreme() {
    const bool is_max = instruction_.is(Opcode::Max);
    const ir::Instruction& other = source_[operand(1)];
    if (is_max && lane_ != Type::F64 && other.is(Opcode::Neg) && other.operands[0] == operand(0)) {
        const Register number = in_register(operand(0));
        if (has_avx_ && lane_ != Type::I64)
            return unary(Operation::Unary, pick({Pabsb, Pabsd}, lane_), number);
        const Register signs =
            lane_ == Type::I64 ? signs_of_longs(number) : greater(lane_, zero(), number);
        return apply(pick({Psubb, Psubd, Psubq}, lane_), apply(Pxor, number, signs), signs);
    }
    if (lane_ == Type::F64 || (has_avx_ && lane_ != Type::I64)) {
        return binary(is_max ? ByLane{Pmaxsb, Pmaxsd, Ud2, Maxpd}
                             : ByLane{Pminsb, Pminsd, Ud2, Minpd},
                      lane_ != Type::F64);
    }
    const Register left = in_register(operand(0));
    const Register right = in_register(operand(1));
    return blend(is_max ? greater(lane_, left, right) : greater(lane_, right, left), left, right);
}

} // namespace polyc::x86
