// An instruction is: prefixes, an opcode, a ModRM byte that names two operands, a SIB byte if the
// address has an index, a displacement, and an immediate. All but the opcode may be absent.
#include "backends/x86/encode/instruction.hpp"

#include <algorithm>
#include <optional>
#include <tuple>

namespace polyc::x86 {
namespace {

using Kind = FinalOperand::Kind;
using Out = unsigned char*;

// x86-64's REX prefix has a bit for operands of eight bytes, and the fourth bit of each register's
// number. Its mere presence makes the byte registers 4 to 7 mean `spl` to `dil`, not `ah` to `bh`.
constexpr int rex = 0x40;
constexpr int rex_wide = rex | 8;
constexpr int rex_reg = 4;
constexpr int rex_index = 2;
constexpr int rex_base = 1;

constexpr int short_address_prefix = 0x67;

// The `mod` field of the ModRM byte says what `r/m` is.
constexpr int no_displacement = 0x00;
constexpr int byte_displacement = 0x40;
constexpr int word_displacement = 0x80;
constexpr int in_register = 0xC0;

// In an address, the numbers of `sp` and `bp` have other meanings.
constexpr int sib_follows = 4;
constexpr int no_index = 4;
constexpr int no_base = 5;

int number_of(Register reg) {
    return static_cast<int>(reg.index % 16);
}

bool is_register(const FinalOperand& operand) {
    return operand.kind == Kind::InRegister;
}

bool is_accumulator(const FinalOperand& operand) {
    return is_register(operand) && operand.base == ax;
}

/// Whether the processor gets this value by extending the sign of one byte.
bool fits_byte(const FinalOperand& operand) {
    return !operand.symbol &&
           static_cast<std::int32_t>(operand.value) == static_cast<std::int8_t>(operand.value);
}

/// The REX prefix that an integer operand needs for its size.
int rex_for_size(const FinalOperand& operand) {
    if (operand.size == 8)
        return rex_wide;
    return operand.size == 1 && is_register(operand) && operand.base >= sp ? rex : 0;
}

/// The form for bytes of each of the oldest instructions has the opcode before that for words.
int sized(int opcode, const FinalOperand& operand) {
    return operand.size == 1 ? opcode - 1 : opcode;
}

Out put_opcode(Out out, OpcodeBytes opcode, int rex_byte) {
    if (opcode.prefix != 0)
        *out++ = opcode.prefix;
    if (rex_byte != 0)
        *out++ = rex | rex_byte;
    if (opcode.map != 0) {
        *out++ = 0x0F;
        if (opcode.map > 1)
            *out++ = opcode.map == 2 ? 0x38 : 0x3A;
    }
    *out++ = opcode.last;
    return out;
}

/// AVX packs the prefix, REX and the map into two or three bytes, with one more register.
Out put_vex_opcode(Out out, OpcodeBytes opcode, int rex_byte, int other_register, bool is_long) {
    const int prefix = opcode.prefix == 0x66   ? 1
                       : opcode.prefix == 0xF3 ? 2
                       : opcode.prefix         ? 3
                                               : 0;
    const int tail = (~other_register & 15) << 3 | (is_long ? 4 : 0) | prefix;
    const int inverted = (~rex_byte & 7) << 5;
    if (opcode.map == 1 && (rex_byte & 15 & ~rex_reg) == 0) {
        *out++ = 0xC5;
        *out++ = (inverted & 0x80) | tail;
    } else {
        *out++ = 0xC4;
        *out++ = inverted | opcode.map;
        *out++ = (rex_byte & 8) << 4 | tail;
    }
    *out++ = opcode.last;
    return out;
}

/// For the opcodes that have a register's number added to them.
Out put_with_register(Out out, int opcode, Register reg, int rex_byte) {
    return put_opcode(out, opcode + number_of(reg) % 8, rex_byte | number_of(reg) / 8);
}

/// An address without a base needs four bytes of displacement, so `[x*1]` becomes `[x]` and `[x*2]`
/// becomes `[x+x]`. Gives the base, the index and the scale.
std::tuple<Register, Register, unsigned> shortest_parts(const FinalOperand& address) {
    if (address.base || address.scale > 2)
        return {address.base, address.index, address.scale};
    return {address.index, address.scale == 2 ? address.index : Register(), 1};
}

} // namespace

/// What makes an instruction that has a ModRM byte, up to its immediate.
struct InstructionEncoder::Fields {
    OpcodeBytes opcode;
    int reg; ///< A register's number, or the opcode's extension.
    const FinalOperand& rm;
    int rex_byte = 0; ///< What the operands' sizes need.
    bool vex = false;
    int other_register = 0; ///< VEX names one more. 0 also stands for none.
    bool is_long = false;   ///< VEX's registers have 32 bytes.
};

/// This runs for every instruction, so all that it calls is inlined.
[[gnu::flatten]] void InstructionEncoder::encode(const FinalInstruction& instruction) {
    const MnemonicInfo& row = info(instruction.mnemonic);
    const FinalOperand& first = instruction.all_operands[0];
    const FinalOperand& second = instruction.all_operands[1];
    Out out = reinterpret_cast<Out>(next_);
    switch (row.form) {
    case Form::Move: out = encode_move(out, first, second); break;
    case Form::Arithmetic: out = encode_arithmetic(out, instruction); break;
    case Form::Test: out = encode_test(out, first, second); break;
    case Form::Multiply: out = encode_multiply(out, instruction); break;
    case Form::Shift: out = encode_shift(out, instruction); break;
    case Form::Exchange: out = encode_exchange(out, first, second); break;
    case Form::Transfer: out = encode_transfer(out, instruction); break;
    case Form::Stack: out = put_with_register(out, row.opcode.last, first.base, 0); break;
    case Form::Bare:
        out = instruction.vex ? put_vex_opcode(out, row.opcode, 0, 0, false)
                              : put_opcode(out, row.opcode, row.opcode.is_wide ? rex_wide : 0);
        break;
    default: out = encode_regular(out, instruction); break;
    }
    next_ = reinterpret_cast<char*>(out);
}

Out InstructionEncoder::encode_move(Out out, const FinalOperand& to, const FinalOperand& from) {
    const int rex_byte = rex_for_size(to) | rex_for_size(from);
    if (from.kind == Kind::Immediate) {
        const bool needs_8_bytes = to.size == 8 && from.value != std::int32_t(from.value);
        if (is_register(to) && (to.size < 8 || needs_8_bytes)) {
            out = put_with_register(out, to.size == 1 ? 0xB0 : 0xB8, to.base, rex_for_size(to));
            return put_immediate(out, from, to.size);
        }
        out = put_with_modrm(out, {sized(0xC7, to), 0, to, rex_byte});
        return put_immediate(out, from, std::min<int>(to.size, 4));
    }
    const bool stores = is_register(from);
    const FinalOperand& reg = stores ? from : to;
    const FinalOperand& other = stores ? to : from;
    if (!is_64_bit_ && reg.base == ax && !other.base && !other.index) {
        *out++ = sized(stores ? 0xA3 : 0xA1, reg); // The address follows without a ModRM byte.
        return put_immediate(out, other, 4);
    }
    return put_with_modrm(out,
                          {sized(stores ? 0x89 : 0x8B, reg), number_of(reg.base), other, rex_byte});
}

Out InstructionEncoder::encode_arithmetic(Out out, const FinalInstruction& instruction) {
    const MnemonicInfo& row = info(instruction.mnemonic);
    const FinalOperand& left = instruction.all_operands[0];
    const FinalOperand& right = instruction.all_operands[1];
    const int opcode = sized(row.opcode.last, left);
    const int rex_byte = rex_for_size(left) | rex_for_size(right);
    if (is_register(right))
        return put_with_modrm(out, {opcode, number_of(right.base), left, rex_byte});
    if (right.kind == Kind::Memory)
        return put_with_modrm(out, {opcode + 2, number_of(left.base), right, rex_byte});

    const bool extends_byte = left.size > 1 && fits_byte(right);
    if (is_accumulator(left) && !extends_byte)
        out = put_opcode(out, opcode + 4, rex_byte);
    else
        out = put_with_modrm(
            out, {extends_byte ? 0x83 : sized(0x81, left), row.extension, left, rex_byte});
    return put_immediate(out, right, extends_byte || left.size == 1 ? 1 : 4);
}

Out InstructionEncoder::encode_test(Out out, const FinalOperand& left, const FinalOperand& right) {
    const int rex_byte = rex_for_size(left) | rex_for_size(right);
    if (is_register(right))
        return put_with_modrm(out, {sized(0x85, left), number_of(right.base), left, rex_byte});
    out = is_accumulator(left) ? put_opcode(out, sized(0xA9, left), rex_byte)
                               : put_with_modrm(out, {sized(0xF7, left), 0, left, rex_byte});
    return put_immediate(out, right, std::min<int>(left.size, 4));
}

Out InstructionEncoder::encode_multiply(Out out, const FinalInstruction& instruction) {
    const std::span<const FinalOperand> operands = instruction.operands();
    const int rex_byte = rex_for_size(operands[0]);
    if (operands.size() == 1)
        return put_with_modrm(out, {0xF7, 5, operands[0], rex_byte});
    const int reg = number_of(operands[0].base);
    const FinalOperand& factor = operands.back();
    if (factor.kind != Kind::Immediate)
        return put_with_modrm(out, {info(instruction.mnemonic).opcode, reg, factor, rex_byte});
    const FinalOperand& other = operands[operands.size() - 2];
    out = put_with_modrm(out, {fits_byte(factor) ? 0x6B : 0x69, reg, other, rex_byte});
    return put_immediate(out, factor, fits_byte(factor) ? 1 : 4);
}

Out InstructionEncoder::encode_shift(Out out, const FinalInstruction& instruction) {
    const FinalOperand& shifted = instruction.all_operands[0];
    const FinalOperand& count = instruction.all_operands[1];
    const int opcode = is_register(count) ? 0xD3 : count.value == 1 ? 0xD1 : 0xC1;
    out = put_with_modrm(out, {sized(opcode, shifted), info(instruction.mnemonic).extension,
                               shifted, rex_for_size(shifted)});
    return opcode == 0xC1 ? put_immediate(out, count, 1) : out;
}

Out InstructionEncoder::encode_exchange(Out out, const FinalOperand& left,
                                        const FinalOperand& right) {
    if (left.base == ax || right.base == ax)
        return put_with_register(out, 0x90, std::max(left.base, right.base), rex_for_size(left));
    return put_with_modrm(out, {0x87, number_of(right.base), left, rex_for_size(left)});
}

Out InstructionEncoder::encode_transfer(Out out, const FinalInstruction& instruction) {
    const MnemonicInfo& row = info(instruction.mnemonic);
    const FinalOperand& target = instruction.all_operands[0];
    if (target.kind != Kind::Immediate)
        return put_with_modrm(out, {0xFF, row.extension, target});
    assert(target.symbol && row.family == Family::Plain);
    // The processor counts the distance from the end of its four bytes.
    FinalOperand distance = target;
    distance.value -= 4;
    out = put_immediate(put_opcode(out, row.opcode, 0), distance, 4);
    relocations_.back().is_relative = true;
    return out;
}

/// The forms that have one opcode for all their operands.
Out InstructionEncoder::encode_regular(Out out, const FinalInstruction& instruction) {
    const MnemonicInfo& row = info(instruction.mnemonic);
    std::span<const FinalOperand> operands = instruction.operands();
    OpcodeBytes opcode = row.opcode;
    if (row.family == Family::Conditional)
        opcode.last += static_cast<int>(instruction.condition);

    int rex_byte = opcode.is_wide ? rex_wide : 0;
    bool is_long = false;
    for (const FinalOperand& operand : operands) {
        const bool is_integer = is_register(operand)
                                    ? !is_sse(operand.base)
                                    : row.family != Family::Sse && row.family != Family::X87;
        rex_byte |= is_integer ? rex_for_size(operand) : 0;
        is_long |= operand.size == 32 && is_register(operand);
    }

    std::optional<int> last_byte;
    if (row.form == Form::Predicate) {
        last_byte = row.extension;
    } else if (operands.back().kind == Kind::Immediate || operands.size() == 4) {
        const FinalOperand& last = operands.back();
        last_byte = is_register(last) ? number_of(last.base) << 4 : last.value;
        operands = operands.first(operands.size() - 1);
    }

    bool stores = row.form == Form::Store;
    if (row.form == Form::LoadOrStore && !(is_register(operands[0]) && is_sse(operands[0].base))) {
        stores = true;
        opcode.last = row.extension;
    }
    const FinalOperand& rm = stores ? operands.front() : operands.back();
    const FinalOperand& reg = stores ? operands.back() : operands.front();
    Fields fields = {opcode, number_of(reg.base), rm, rex_byte, instruction.vex, 0, is_long};
    if (row.form == Form::Unary || row.form == Form::LaneShift)
        fields.other_register = std::exchange(fields.reg, row.extension);
    else if (operands.size() == 3)
        fields.other_register = number_of(operands[1].base);

    out = put_with_modrm(out, fields);
    if (last_byte)
        *out++ = *last_byte;
    return out;
}

Out InstructionEncoder::put_with_modrm(Out out, const Fields& fields) {
    const FinalOperand& rm = fields.rm;
    const auto [base, index, scale] = shortest_parts(rm);
    int rex_byte = fields.rex_byte | (fields.reg >= 8 ? rex_reg : 0);
    rex_byte |= base && number_of(base) >= 8 ? rex_base : 0;
    rex_byte |= index && number_of(index) >= 8 ? rex_index : 0;
    assert(is_64_bit_ || rex_byte == 0 || fields.vex);

    if (is_64_bit_ && rm.address_size == 4 && (base || index))
        *out++ = short_address_prefix;
    out = fields.vex
              ? put_vex_opcode(out, fields.opcode, rex_byte, fields.other_register, fields.is_long)
              : put_opcode(out, fields.opcode, rex_byte);
    const int reg_field = fields.reg % 8 << 3;
    if (!is_register(rm))
        return put_address(out, reg_field, rm);
    *out++ = in_register | reg_field | number_of(base) % 8;
    return out;
}

Out InstructionEncoder::put_address(Out out, int reg_field, const FinalOperand& address) {
    const auto [base, index, scale] = shortest_parts(address);
    const int base_field = base ? number_of(base) % 8 : no_base;
    int mod = word_displacement;
    if (!base || (address.value == 0 && !address.symbol && base_field != no_base))
        mod = no_displacement;
    else if (fits_byte(address))
        mod = byte_displacement;

    // On x86-64, a ModRM byte with no base and no SIB byte would count from the instruction.
    if (index || base_field == sib_follows || (!base && is_64_bit_)) {
        assert(index != sp);
        *out++ = mod | reg_field | sib_follows;
        *out++ =
            (index ? std::countr_zero(scale) << 6 | number_of(index) % 8 << 3 : no_index << 3) |
            base_field;
    } else {
        *out++ = mod | reg_field | base_field;
    }
    if (base && mod == no_displacement)
        return out;
    return put_immediate(out, address, mod == byte_displacement ? 1 : 4);
}

/// Puts an operand's `value`, to which the address of its symbol will be added.
Out InstructionEncoder::put_immediate(Out out, const FinalOperand& immediate, int bytes) {
    if (immediate.symbol) {
        const std::uint32_t offset = reinterpret_cast<char*>(out) - start_;
        relocations_.push_back({offset, immediate.symbol});
    }
    std::memcpy(out, &immediate.value,
                sizeof immediate.value); // Quicker than a length that varies.
    return out + bytes;
}

} // namespace polyc::x86
