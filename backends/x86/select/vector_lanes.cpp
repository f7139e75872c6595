// Moves numbers into, out of and between the lanes of vectors, and converts them.
//
// Nearly every AVX2 instruction treats its registers as two halves of 16 bytes, and moves nothing
// from one to the other. That takes a step of its own.
#include "backends/x86/select/vector.hpp"

namespace polyc::x86 {
namespace {

// Orders for the shuffles, which work on four lanes at a time.
constexpr int first_four_times = 0b00'00'00'00;
constexpr int first_two_twice = 0b01'00'01'00;
constexpr int even_lanes = 0b10'00'10'00;
constexpr int backwards = 0b00'01'10'11;
constexpr int halves_exchanged = 0b01'00'11'10;
constexpr int neighbours_exchanged = 0b10'11'00'01;

/// The instruction that takes turns between the low lanes of two registers, which have this size.
Mnemonic interleaving(std::size_t bytes) {
    using enum Mnemonic;
    return std::array{Punpcklbw, Punpcklwd, Punpckldq, Punpcklqdq}.at(std::countr_zero(bytes));
}

} // namespace

using enum Mnemonic;

Register VectorSelector::in_low_lane(ValueId scalar) {
    const Type type = type_of(scalar);
    const auto moved = [&](int bytes, const Operand& from) {
        const Register result = scalars_.new_register(Type::I64x2);
        const bool is_load_of_8 = bytes == 8 && from.is_memory();
        scalars_.emit(is_load_of_8 ? Operation::MoveReal : Operation::MoveLane, bytes, result, from)
            .mnemonic = bytes == 8 ? Movq : Movd;
        return result;
    };
    if (type == Type::F64)
        return in_register(scalar);
    const Operand from = scalars_.register_or_memory(scalar);
    if (!scalars_.is_pair(type) || from.is_memory())
        return moved(type == Type::I64 ? 8 : 4, from);
    const Register upper = moved(4, Selector::high(from));
    return apply(Punpckldq, moved(4, from), upper);
}

Register VectorSelector::splat() {
    if (const auto each = splat_constant(value_))
        return *each == 0 ? zero() : copy_of(constant(lane_, *each));
    if (has_avx_) {
        const Operand from = scalars_.is_foldable_load(operand(0)) ? scalars_.fold_load(operand(0))
                                                                   : in_low_lane(operand(0));
        return unary(Operation::Widen,
                     pick({Pbroadcastb, Pbroadcastd, Pbroadcastq, Pbroadcastq}, lane_), from);
    }
    Register lanes = in_low_lane(operand(0));
    for (int bytes = size_of(lane_); bytes < 4; bytes *= 2)
        lanes = apply(interleaving(bytes), lanes, lanes);
    return shuffle(Pshufd, lanes, size_of(lane_) == 8 ? first_two_twice : first_four_times);
}

Register VectorSelector::pack() {
    const std::span<const ValueId> lanes = instruction_.operands;
    std::vector<std::int64_t> constants;
    for (const ValueId lane : lanes) {
        if (source_[lane].is(Opcode::Constant))
            constants.push_back(source_[lane].immediate);
    }
    if (constants.size() == lanes.size())
        return copy_of(constant(lane_, constants));
    if (std::exchange(size_, 16) == 16)
        return pack(lanes);
    const Register lower = pack(lanes.first(lanes.size() / 2));
    const Register upper = pack(lanes.last(lanes.size() / 2));
    const Register whole = scalars_.new_register(instruction_.type);
    scalars_.emit(Operation::MoveReal, 16, whole, lower);
    scalars_.emit(Operation::JoinHalves, 32, whole, upper).extra = 1;
    return whole;
}

Register VectorSelector::pack(std::span<const ValueId> lanes) {
    if (lanes.size() == 1)
        return in_low_lane(lanes[0]);
    const std::size_t half = lanes.size() / 2;
    const Register lower = pack(lanes.first(half));
    return apply(interleaving(half * size_of(lane_)), lower, pack(lanes.last(half)));
}

/// From here on the steps work on 16 bytes.
Register VectorSelector::upper_half(Register whole) {
    size_ = 16;
    const Register half = fresh();
    scalars_.emit(Operation::UpperHalf, 32, half, whole).extra = 1;
    return half;
}

void VectorSelector::extract() {
    const auto offset = static_cast<int>(source_[operand(1)].immediate) * size_of(lane_);
    Register from = in_register(operand(0));
    if (offset >= 16)
        from = upper_half(from);
    size_ = 16;
    if (offset % 4 != 0)
        from = shift(Psrldq, from, offset % 16);
    else if (offset % 16 != 0)
        from = shuffle(Pshufd, from, 0b11'10'01'00 >> offset % 16 / 2);

    const Type type = instruction_.type;
    const Register result = scalars_.register_of(value_);
    const auto take = [&](int bytes, const Operand& to, Register lanes) {
        scalars_.emit(Operation::MoveLane, bytes, to, lanes).mnemonic = bytes == 8 ? Movq : Movd;
    };
    if (!is_integer(type)) {
        scalars_.emit(Operation::MoveReal, scalars_.size_of(type), result, from);
    } else if (type == Type::I8) {
        const Register word = scalars_.new_register(Type::I32);
        take(4, word, from);
        scalars_.emit(Operation::ExtendByte, 4, result, scalars_.in_byte_register(word));
    } else {
        take(scalars_.size_of(type), result, from);
        if (scalars_.is_pair(type))
            take(4, Selector::high(result), shift(Psrlq, from, 32));
    }
}

Register VectorSelector::reverse() {
    const int bytes = size_of(instruction_.type);
    if (lane_ == Type::I32 && bytes == 32)
        return shuffle(Pshufd, shuffle(Permq, register_or_memory(operand(0)), halves_exchanged),
                       backwards);
    Register lanes = in_register(operand(0));
    if (size_of(lane_) == 8)
        return bytes == 32 ? shuffle(Permq, lanes, backwards)
                           : shuffle(Pshufd, lanes, halves_exchanged);
    if (lane_ == Type::I8 && has_avx_) {
        constexpr auto order =
            std::to_array<std::int64_t>({15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0});
        lanes = apply(Pshufb, lanes, constant(lane_, order));
    } else {
        lanes = shuffle(Pshufd, lanes, backwards);
    }
    if (lane_ == Type::I8 && !has_avx_) {
        lanes =
            shuffle(Pshufhw, shuffle(Pshuflw, lanes, neighbours_exchanged), neighbours_exchanged);
        const Register raised = shift(Psllw, lanes, 8);
        lanes = apply(Por, shift(Psrlw, lanes, 8), raised);
    }
    if (bytes < 16)
        return shift(Psrldq, lanes, 16 - bytes);
    return bytes == 32 ? shuffle(Permq, lanes, halves_exchanged) : lanes;
}

Register VectorSelector::convert() {
    const Type from = lane_of(type_of(operand(0)));
    if (from != Type::F64)
        return size_of(lane_) > size_of(from) ? widen(lane_, from) : narrow(lane_, from);
    // The processor gives the least integer for all that does not fit, where the IR saturates.
    const Register reals = in_register(operand(0));
    const Register numbers = apply(Andps, apply(Cmpeqpd, reals, reals), reals);
    const Operand greatest = constant(from, std::bit_cast<std::int64_t>(double{INT32_MAX}));
    return unary(Operation::Narrow, Cvttpd2dq, apply(Minpd, numbers, greatest));
}

Register VectorSelector::widen(Type to, Type from) {
    if (has_avx_ || to == Type::F64) {
        // These read just the lanes that they need, unless the result is only part of a register.
        const Operand narrow = size_of(instruction_.type) >= 16
                                   ? scalars_.register_or_memory(operand(0))
                                   : in_register(operand(0));
        const ByLane of_bytes = {Ud2, Pmovsxbd, Pmovsxbq};
        const ByLane of_words = {Ud2, Ud2, Pmovsxdq, Cvtdq2pd};
        return unary(Operation::Widen, pick(from == Type::I8 ? of_bytes : of_words, to), narrow);
    }
    Register words = in_register(operand(0));
    if (from == Type::I8) {
        words = apply(Punpcklbw, words, words);
        words = apply(Punpcklwd, words, words);
        words = is_mask(operand(0)) ? words : shift(Psrad, words, 24);
    }
    if (to == Type::I32)
        return words;
    return apply(Punpckldq, words, is_mask(operand(0)) ? words : shift(Psrad, words, 31));
}

Register VectorSelector::narrow(Type to, Type from) {
    Register words = in_register(operand(0));
    if (from == Type::I64 && size_ == 32)
        words = apply(Shufps, words, upper_half(words), even_lanes);
    else if (from == Type::I64)
        words = shuffle(Pshufd, words, even_lanes);
    if (to == Type::I32)
        return words;
    // Packing saturates, so the bits that are to be dropped go first.
    words = apply(Pand, words, constant(Type::I32, 0xFF));
    const Register upper = size_ == 32 ? upper_half(words) : words;
    const Register shorts = apply(Packssdw, words, upper);
    return apply(Packuswb, shorts, shorts);
}

} // namespace polyc::x86
