// The one table of the machine IR's operations. Each says what it reads and writes, which is all
// that register allocation needs to know, and which of the processor's instructions it becomes.
#pragma once

#include "backends/x86/final/mnemonic.hpp"
#include "backends/x86/target.hpp"

#include <array>

namespace polyc::x86 {

/// What an operation does with its operands and the flags. It never writes its second operand.
enum Trait : std::uint16_t {
    ReadsFirst = 1 << 0,
    WritesFirst = 1 << 1,
    MemoryFirst = 1 << 2,  ///< The first operand may be in memory rather than in a register.
    MemorySecond = 1 << 3, ///< So may the second, but never both at once.
    SetsFlags = 1 << 4,
    ReadsFlags = 1 << 5,
    HasThird = 1 << 6, ///< `Instruction::extra` is a third operand, an immediate.
    /// `Instruction::mnemonic` says which instruction this is. Vectors have too many for a row
    /// each.
    Named = 1 << 7,

    // These combinations keep the table short.
    Modifies = ReadsFirst | WritesFirst,
    Loads = WritesFirst | MemorySecond,
    Moves = Loads | MemoryFirst,
    Integer = Modifies | MemoryFirst | MemorySecond | SetsFlags,
    Examines = ReadsFirst | MemoryFirst | SetsFlags,
    Real = Modifies | MemorySecond,
};

// The columns after the first are those of `OperationInfo`. A few operations need a word:
// - `Nothing` marks a deleted instruction.
// - `MoveRealIf` becomes a jump over a move, and `TrapIf` a jump to a `ud2`.
// - `Check` compares an index with a size, and jumps to a `ud2` unless it is below. On i386, one of
//   eight bytes has the lower half of the index, and `Function::upper_index` the upper.
// - `Exchange` writes both operands, so it is made only after registers are assigned.
// - `Call` and `Return` also read the set of registers in `Instruction::extra`.
// - The `Named` operations work on vectors. SSE wants a vector in memory to be aligned, so only
//   `PackedAvx` may be given a slot. `Widen` reads the lower half of a register, and `Narrow`
//   writes it. `Blend`, `LoadIf` and `StoreIf` find their mask in xmm0, since there are only two
//   operands.
// clang-format off
#define POLYC_OPERATIONS(X)                                                                        \
    X(Nothing,       Ud2,       0,                                     0, 0)                       \
    X(Move,          Mov,       Moves,                                 0, 0)                       \
    X(ExtendByte,    Movsx,     Loads,                                 0, 0)                       \
    X(ExtendWord,    Movsxd,    Loads,                                 0, 0)                       \
    X(Lea,           Lea,       WritesFirst,                           0, 0)                       \
    X(Add,           Add,       Integer,                               0, 0)                       \
    X(AddCarry,      Adc,       Integer | ReadsFlags,                  0, 0)                       \
    X(Sub,           Sub,       Integer,                               0, 0)                       \
    X(SubBorrow,     Sbb,       Integer | ReadsFlags,                  0, 0)                       \
    X(And,           And,       Integer,                               0, 0)                       \
    X(Or,            Or,        Integer,                               0, 0)                       \
    X(Xor,           Xor,       Integer,                               0, 0)                       \
    X(Neg,           Neg,       Integer,                               0, 0)                       \
    X(Shl,           Shl,       Integer,                               0, 0)                       \
    X(Sar,           Sar,       Integer,                               0, 0)                       \
    X(Shr,           Shr,       Integer,                               0, 0)                       \
    X(ShlPair,       Shld,      Modifies | SetsFlags | HasThird,       0, 0)                       \
    X(ShrPair,       Shrd,      Modifies | SetsFlags | HasThird,       0, 0)                       \
    X(Mul,           Imul,      Modifies | MemorySecond | SetsFlags,   0, 0)                       \
    X(MulConstant,   Imul,      Loads | SetsFlags | HasThird,          0, 0)                       \
    X(MulSigned,     Imul,      Examines, set_of(ax),         set_of(ax, dx))                      \
    X(MulUnsigned,   Mul,       Examines, set_of(ax),         set_of(ax, dx))                      \
    X(SpreadSign,    Cdq,       0,        set_of(ax),         set_of(dx))                          \
    X(Div,           Idiv,      Examines, set_of(ax, dx),     set_of(ax, dx))                      \
    X(Fill,          RepStosb,  0,        set_of(ax, cx, di), set_of(cx, di))                      \
    X(Compare,       Cmp,       Examines | MemorySecond,               0, 0)                       \
    X(Test,          Test,      Examines,                              0, 0)                       \
    X(SetIf,         Setcc,     Modifies | ReadsFlags,                 0, 0)                       \
    X(MoveIf,        Cmovcc,    Modifies | MemorySecond | ReadsFlags,  0, 0)                       \
    X(MoveReal,      Movsd,     Moves,                                 0, 0)                       \
    X(MoveRealIf,    Movsd,     Real | ReadsFlags,                     0, 0)                       \
    X(ZeroReal,      Xorps,     WritesFirst,                           0, 0)                       \
    X(StoreVector,   Movups,    0,                                     0, 0)                       \
    X(AddReal,       Addsd,     Real,                                  0, 0)                       \
    X(SubReal,       Subsd,     Real,                                  0, 0)                       \
    X(MulReal,       Mulsd,     Real,                                  0, 0)                       \
    X(DivReal,       Divsd,     Real,                                  0, 0)                       \
    X(MinReal,       Minsd,     Real,                                  0, 0)                       \
    X(MaxReal,       Maxsd,     Real,                                  0, 0)                       \
    X(EqualMask,     Cmpeqsd,   Real,                                  0, 0)                       \
    X(AndReal,       Andps,     Modifies,                              0, 0)                       \
    X(XorReal,       Xorps,     Modifies,                              0, 0)                       \
    X(CompareReal,   Ucomisd,   ReadsFirst | MemorySecond | SetsFlags, 0, 0)                       \
    X(IntegerToReal, Cvtsi2sd,  Modifies | MemorySecond,               0, 0)                       \
    X(RealToInteger, Cvttsd2si, Loads,                                 0, 0)                       \
    X(RealBits,      Movd,      WritesFirst,                           0, 0)                       \
    X(Packed,        Ud2,       Named | Modifies,                      0, 0)                       \
    X(PackedAvx,     Ud2,       Named | Real,                          0, 0)                       \
    X(PackedWith,    Ud2,       Named | Modifies | HasThird,           0, 0)                       \
    X(Shuffle,       Ud2,       Named | WritesFirst | HasThird,        0, 0)                       \
    X(Unary,         Ud2,       Named | WritesFirst,                   0, 0)                       \
    X(Widen,         Ud2,       Named | WritesFirst,                   0, 0)                       \
    X(Narrow,        Ud2,       Named | WritesFirst,                   0, 0)                       \
    X(UpperHalf,     Extracti128, WritesFirst | HasThird,              0, 0)                      \
    X(JoinHalves,    Inserti128, Modifies | HasThird,                  0, 0)                       \
    X(MoveLane,      Ud2,       Named | WritesFirst,                   0, 0)                       \
    X(Blend,         Pblendvb,  Real,                       set_of(xmm0), 0)                       \
    X(LoadIf,        Ud2,       Named | WritesFirst,        set_of(xmm0), 0)                       \
    X(StoreIf,       Ud2,       Named,                      set_of(xmm0), 0)                       \
    X(ZeroUpper,     Zeroupper, 0,                                     0, 0)                       \
    X(PushX87,       Fld,       0,                                     0, 0)                       \
    X(PopX87,        Fstp,      0,                                     0, 0)                       \
    X(Exchange,      Xchg,      Modifies,                              0, 0)                       \
    X(Push,          Push,      ReadsFirst,                            0, 0)                       \
    X(Pop,           Pop,       WritesFirst,                           0, 0)                       \
    X(TrapIf,        Jcc,       ReadsFlags,                            0, 0)                       \
    X(Check,         Cmp,       Examines | MemorySecond,               0, 0)                       \
    X(Call,          Call,      ReadsFirst | SetsFlags,                0, 0)                       \
    X(Return,        Ret,       0,                                     0, 0)                       \
    X(Jump,          Jmp,       0,                                     0, 0)                       \
    X(Branch,        Jcc,       ReadsFlags,                            0, 0)                       \
    X(Trap,          Ud2,       0,                                     0, 0)

enum class Operation : std::uint8_t {
#define POLYC_ENUMERATOR(operation, ...) operation,
    POLYC_OPERATIONS(POLYC_ENUMERATOR)
#undef POLYC_ENUMERATOR
};

struct OperationInfo {
    Mnemonic mnemonic;
    std::uint16_t traits;
    RegisterSet reads;  ///< The registers that the instruction reads without naming them.
    RegisterSet writes; ///< The registers that it writes without naming them.
};

inline constexpr std::array operation_table = {
#define POLYC_ROW(operation, mnemonic, ...) OperationInfo{Mnemonic::mnemonic, __VA_ARGS__},
    POLYC_OPERATIONS(POLYC_ROW)
#undef POLYC_ROW
};
// clang-format on

constexpr const OperationInfo& info(Operation operation) {
    return operation_table[static_cast<std::size_t>(operation)];
}

/// Whether the operation has any of `traits`.
constexpr bool has(Operation operation, int traits) {
    return (info(operation).traits & traits) != 0;
}

} // namespace polyc::x86
