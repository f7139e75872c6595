// Loads and stores of vectors, and the steps that the other files put together.
#include "backends/x86/select/vector.hpp"

namespace polyc::x86 {

using enum Mnemonic;

VectorSelector::VectorSelector(Selector& scalars, ValueId value)
    : scalars_(scalars), source_(scalars.source_), instruction_(source_[value]), value_(value),
      lane_(lane_of(instruction_.type)), has_avx_(scalars.context_.options.cpu == ir::Cpu::Avx2),
      size_(std::max(16, size_of(instruction_.type))) {
    for (const ValueId used : instruction_.operands)
        size_ = std::max(size_, size_of(type_of(used)));
}

void VectorSelector::select() {
    if (has(instruction_.opcode, ir::Writes)) {
        store();
    } else if (instruction_.is(Opcode::Extract)) {
        extract();
    } else if (!instruction_.is(Opcode::Phi)) {
        const Register result = compute();
        scalars_.emit(Operation::MoveReal, scalars_.size_of(instruction_.type),
                      scalars_.register_of(value_), result);
    }
}

Register VectorSelector::compute() {
    switch (instruction_.opcode) {
    case Opcode::Add: return binary({Paddb, Paddd, Paddq, Addpd}, true);
    case Opcode::Sub: return binary({Psubb, Psubd, Psubq, Subpd}, false);
    case Opcode::Div: return binary({Ud2, Ud2, Ud2, Divpd}, false);
    case Opcode::And: return binary({Pand, Pand, Pand}, true);
    case Opcode::Or: return binary({Por, Por, Por}, true);
    case Opcode::Xor: return binary({Pxor, Pxor, Pxor}, true);
    case Opcode::Mul: return multiply();
    case Opcode::MulHigh: return multiply_high();
    case Opcode::Neg: return negate();
    case Opcode::Shl:
    case Opcode::Sar:
    case Opcode::Shr: return shift_lanes();
    case Opcode::SumBytes: return apply(Psadbw, in_register(operand(0)), constant(Type::I64, 0));
    case Opcode::Select: return choose();
    case Opcode::Min:
    case Opcode::Max: return extreme();
    case Opcode::Convert: return convert();
    case Opcode::Splat: return splat();
    case Opcode::Pack: return pack();
    case Opcode::Reverse: return reverse();
    case Opcode::Load:
    case Opcode::LoadIf: return load();
    default: return compare();
    }
}

Register VectorSelector::load() {
    const Operand address = scalars_.address_of(operand(0));
    if (instruction_.is(Opcode::LoadIf)) {
        scalars_.emit(Operation::MoveReal, size_, xmm0, mask_in(operand(1)));
        return unary(Operation::LoadIf, lane_ == Type::I32 ? Pmaskmovd : Pmaskmovq, address);
    }
    const Register result = fresh();
    const int bytes = size_of(instruction_.type);
    scalars_.emit(bytes == 4 ? Operation::MoveLane : Operation::MoveReal, bytes, result, address)
        .mnemonic = Movd;
    return result;
}

void VectorSelector::store() {
    const Type type = type_of(instruction_.operands.back());
    const Register stored = in_register(instruction_.operands.back());
    const Operand address = scalars_.address_of(operand(0));
    if (instruction_.is(Opcode::StoreIf)) {
        scalars_.emit(Operation::MoveReal, size_, xmm0, mask_in(operand(1)));
        scalars_.emit(Operation::StoreIf, size_, address, stored).mnemonic =
            lane_of(type) == Type::I32 ? Pmaskmovd : Pmaskmovq;
        return;
    }
    const int bytes = size_of(type);
    scalars_.emit(bytes == 4 ? Operation::MoveLane : Operation::MoveReal, bytes, address, stored)
        .mnemonic = Movd;
}

Register VectorSelector::fresh() {
    return scalars_.new_register(size_ == 32 ? Type::I64x4 : Type::I64x2);
}

Register VectorSelector::copy_of(const Operand& from) {
    const Register result = fresh();
    scalars_.emit(Operation::MoveReal, size_, result, from);
    return result;
}

/// The allocator removes the copy of `left` if that dies here, and AVX never needs it.
Register VectorSelector::apply(Mnemonic mnemonic, const Operand& left, const Operand& right) {
    const Register result = copy_of(left);
    scalars_.emit(has_avx_ ? Operation::PackedAvx : Operation::Packed, size_, result, right)
        .mnemonic = mnemonic;
    return result;
}

/// For the instructions that take a byte to say which lanes come from which operand.
Register VectorSelector::apply(Mnemonic mnemonic, Register left, Register right, int choice) {
    const Register result = copy_of(left);
    Instruction& step = scalars_.emit(Operation::PackedWith, size_, result, right);
    step.mnemonic = mnemonic;
    step.extra = choice;
    return result;
}

/// Each two bits of `order`, from the lowest, say which of four lanes comes next.
Register VectorSelector::shuffle(Mnemonic mnemonic, const Operand& from, int order) {
    const Register result = unary(Operation::Shuffle, mnemonic, from);
    scalars_.code_.back().extra = order;
    return result;
}

Register VectorSelector::shift(Mnemonic mnemonic, Register from, int count) {
    return apply(mnemonic, from, immediate(count));
}

Register VectorSelector::unary(Operation operation, Mnemonic mnemonic, const Operand& from) {
    const Register result = fresh();
    scalars_.emit(operation, size_, result, from).mnemonic = mnemonic;
    return result;
}

Register VectorSelector::zero() {
    const Register result = fresh();
    scalars_.emit(Operation::ZeroReal, 16, result);
    return result;
}

/// A whole register's worth in memory, in which `lanes` repeat as often as they fit.
Operand VectorSelector::constant(Type lane, std::span<const std::int64_t> lanes) {
    VectorBits bits(size_ / 8);
    const int width = size_of(lane);
    for (int byte = 0; byte < size_; ++byte) {
        const std::uint64_t part = lanes[byte / width % lanes.size()] >> 8 * (byte % width) & 0xFF;
        bits[byte / 8] |= static_cast<std::int64_t>(part << 8 * (byte % 8));
    }
    return memory(scalars_.symbols_.vector_constant(bits));
}

/// Only AVX takes an operand in memory that may not be aligned.
Operand VectorSelector::register_or_memory(ValueId value) {
    const bool can_fold = has_avx_ && size_of(type_of(value)) >= 16;
    return can_fold ? scalars_.register_or_memory(value) : in_register(value);
}

/// The bits of the constant that is in all lanes of a vector, if there is one.
std::optional<std::int64_t> VectorSelector::splat_constant(ValueId value) const {
    if (!source_[value].is(Opcode::Splat))
        return std::nullopt;
    const ir::Instruction& lane = source_[source_[value].operands[0]];
    return lane.is(Opcode::Constant) ? std::optional(lane.immediate) : std::nullopt;
}

} // namespace polyc::x86
