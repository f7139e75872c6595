// The one table of machine operations, and the conditions that they test.
#pragma once

#include "backends/x86/print/text.hpp"
#include "backends/x86/target.hpp"

#include <array>

namespace polyc::x86 {

/// What an operation does with its operands. The second is only ever read.
enum Trait : std::uint16_t {
    ReadsFirst = 1 << 0,
    WritesFirst = 1 << 1,
    MemoryFirst = 1 << 2, ///< The first may be a spill slot rather than a register.
    MemorySecond = 1 << 3,
    SetsFlags = 1 << 4,
    ReadsFlags = 1 << 5,
    Sse = 1 << 6,     ///< Its memory operand takes no size.
    Counted = 1 << 7, ///< `Instruction::extra` is its third operand.

    Modifies = ReadsFirst | WritesFirst,
    Loads = WritesFirst | MemorySecond,
    Moves = Loads | MemoryFirst,
    Integer = Modifies | MemoryFirst | MemorySecond | SetsFlags,
    Examines = ReadsFirst | MemoryFirst | SetsFlags,
    Real = Modifies | MemorySecond | Sse,
};

// The last two columns are the registers read and written without being named.
// clang-format off
#define POLYC_OPERATIONS(X)                                                                        \
    X(Nothing,      "",          0,                                   0, 0)                        \
    X(Move,         "mov",       Moves,                               0, 0)                        \
    X(ExtendByte,   "movsx",     Loads,                               0, 0)                        \
    X(ZeroExtend,   "movzx",     Loads,                               0, 0)                        \
    X(ExtendWord,   "movsxd",    Loads,                               0, 0)                        \
    X(Lea,          "lea",       WritesFirst,                         0, 0)                        \
    X(Add,          "add",       Integer,                             0, 0)                        \
    X(AddCarry,     "adc",       Integer | ReadsFlags,                0, 0)                        \
    X(Sub,          "sub",       Integer,                             0, 0)                        \
    X(SubBorrow,    "sbb",       Integer | ReadsFlags,                0, 0)                        \
    X(And,          "and",       Integer,                             0, 0)                        \
    X(Or,           "or",        Integer,                             0, 0)                        \
    X(Xor,          "xor",       Integer,                             0, 0)                        \
    X(Neg,          "neg",       Integer,                             0, 0)                        \
    X(Shl,          "shl",       Integer,                             0, 0)                        \
    X(Sar,          "sar",       Integer,                             0, 0)                        \
    X(Shr,          "shr",       Integer,                             0, 0)                        \
    X(ShlPair,      "shld",      Modifies | SetsFlags | Counted,      0, 0)                        \
    X(ShrPair,      "shrd",      Modifies | SetsFlags | Counted,      0, 0)                        \
    X(Mul,          "imul",      Modifies | MemorySecond | SetsFlags, 0, 0)                        \
    X(MulConstant,  "imul",      Loads | SetsFlags | Counted,         0, 0)                        \
    X(MulSigned,    "imul",      Examines,       set_of(ax),         set_of(ax, dx))               \
    X(MulUnsigned,  "mul",       Examines,       set_of(ax),         set_of(ax, dx))               \
    X(SpreadSign,   "cdq",       0,              set_of(ax),         set_of(dx))                   \
    X(Div,          "idiv",      Examines,       set_of(ax, dx),     set_of(ax, dx))               \
    X(Fill,         "rep stosb", 0,              set_of(ax, cx, di), set_of(cx, di))               \
    X(Compare,      "cmp",       Examines | MemorySecond,             0, 0)                        \
    X(Test,         "test",      Examines,                            0, 0)                        \
    X(SetIf,        "set",       WritesFirst | ReadsFlags,            0, 0)                        \
    X(MoveIf,       "cmov",      Modifies | MemorySecond | ReadsFlags, 0, 0)                       \
    X(MoveReal,     "movsd",     Moves | Sse,                         0, 0)                        \
    X(MoveRealIf,   "movsd",     Real | ReadsFlags,                   0, 0) /* jumped over */      \
    X(ZeroReal,     "xorps",     WritesFirst | Sse,                   0, 0)                        \
    X(StoreVector,  "movups",    Sse,                                 0, 0)                        \
    X(AddReal,      "addsd",     Real,                                0, 0)                        \
    X(SubReal,      "subsd",     Real,                                0, 0)                        \
    X(MulReal,      "mulsd",     Real,                                0, 0)                        \
    X(DivReal,      "divsd",     Real,                                0, 0)                        \
    X(MinReal,      "minsd",     Real,                                0, 0)                        \
    X(MaxReal,      "maxsd",     Real,                                0, 0)                        \
    X(EqualMask,    "cmpeqsd",   Real,                                0, 0)                        \
    X(AndReal,      "andps",     Modifies | Sse,                      0, 0)                        \
    X(XorReal,      "xorps",     Modifies | Sse,                      0, 0)                        \
    X(CompareReal,  "ucomisd",   ReadsFirst | MemorySecond | SetsFlags | Sse, 0, 0)                \
    X(IntegerToReal,"cvtsi2sd",  Modifies | MemorySecond,             0, 0)                        \
    X(RealToInteger,"cvttsd2si", Loads | Sse,                         0, 0)                        \
    X(RealBits,     "movd",      WritesFirst | Sse,                   0, 0)                        \
    X(PushX87,      "fld",       0,                                   0, 0)                        \
    X(PopX87,       "fstp",      0,                                   0, 0)                        \
    X(Exchange,     "xchg",      Modifies,                            0, 0) /* once allocated */   \
    X(Push,         "push",      ReadsFirst,                          0, 0)                        \
    X(Pop,          "pop",       WritesFirst,                         0, 0)                        \
    X(TrapIf,       "j",         ReadsFlags,                          0, 0) /* to a ud2 */         \
    X(Call,         "call",      ReadsFirst | SetsFlags,              0, 0) /* reads `extra` */    \
    X(Return,       "ret",       0,                                   0, 0) /* likewise */         \
    X(Jump,         "jmp",       0,                                   0, 0)                        \
    X(Branch,       "j",         ReadsFlags,                          0, 0)                        \
    X(Trap,         "ud2",       0,                                   0, 0)

enum class Operation : std::uint8_t {
#define POLYC_ENUMERATOR(operation, ...) operation,
    POLYC_OPERATIONS(POLYC_ENUMERATOR)
#undef POLYC_ENUMERATOR
};

struct OperationInfo {
    Word mnemonic;
    int traits;
    RegisterSet reads;
    RegisterSet writes;
};

inline constexpr std::array operation_table = {
#define POLYC_ROW(operation, ...) OperationInfo{__VA_ARGS__},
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

/// Each stands beside its opposite. The last two take two jumps, since a NaN shows in the parity
/// flag, so only a branch may test them.
enum class Condition : std::uint8_t {
    Equal,
    NotEqual,
    Less,
    GreaterEqual,
    Greater,
    LessEqual,
    Below,
    AboveEqual,
    Above,
    BelowEqual,
    RealEqual,
    RealNotEqual,
};

constexpr Condition opposite(Condition condition) {
    return static_cast<Condition>(static_cast<int>(condition) ^ 1);
}

} // namespace polyc::x86
