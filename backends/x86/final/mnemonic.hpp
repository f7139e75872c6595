// The one table of the processor's instructions that the back end uses, and the conditions that
// some of them test.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace polyc::x86 {

enum class Family : std::uint8_t {
    Plain,
    Conditional, ///< The instruction tests a condition, whose suffix completes its name.
    Sse,         ///< The name says how many bytes of memory the instruction reads or writes.
};

// clang-format off
#define POLYC_MNEMONICS(X)                                                                         \
    X(Mov,       "mov",       Plain)                                                               \
    X(Movsx,     "movsx",     Plain)                                                               \
    X(Movzx,     "movzx",     Plain)                                                               \
    X(Movsxd,    "movsxd",    Plain)                                                               \
    X(Lea,       "lea",       Plain)                                                               \
    X(Xchg,      "xchg",      Plain)                                                               \
    X(Push,      "push",      Plain)                                                               \
    X(Pop,       "pop",       Plain)                                                               \
    X(RepStosb,  "rep stosb", Plain)                                                               \
    X(Add,       "add",       Plain)                                                               \
    X(Adc,       "adc",       Plain)                                                               \
    X(Sub,       "sub",       Plain)                                                               \
    X(Sbb,       "sbb",       Plain)                                                               \
    X(And,       "and",       Plain)                                                               \
    X(Or,        "or",        Plain)                                                               \
    X(Xor,       "xor",       Plain)                                                               \
    X(Neg,       "neg",       Plain)                                                               \
    X(Shl,       "shl",       Plain)                                                               \
    X(Sar,       "sar",       Plain)                                                               \
    X(Shr,       "shr",       Plain)                                                               \
    X(Shld,      "shld",      Plain)                                                               \
    X(Shrd,      "shrd",      Plain)                                                               \
    X(Imul,      "imul",      Plain)                                                               \
    X(Mul,       "mul",       Plain)                                                               \
    X(Cdq,       "cdq",       Plain)                                                               \
    X(Cqo,       "cqo",       Plain)                                                               \
    X(Idiv,      "idiv",      Plain)                                                               \
    X(Cmp,       "cmp",       Plain)                                                               \
    X(Test,      "test",      Plain)                                                               \
    X(Setcc,     "set",       Conditional)                                                         \
    X(Cmovcc,    "cmov",      Conditional)                                                         \
    X(Jcc,       "j",         Conditional)                                                         \
    X(Jmp,       "jmp",       Plain)                                                               \
    X(Call,      "call",      Plain)                                                               \
    X(Ret,       "ret",       Plain)                                                               \
    X(Ud2,       "ud2",       Plain)                                                               \
    X(Movsd,     "movsd",     Sse)                                                                 \
    X(Movaps,    "movaps",    Sse)                                                                 \
    X(Movups,    "movups",    Sse)                                                                 \
    X(Movd,      "movd",      Sse)                                                                 \
    X(Addsd,     "addsd",     Sse)                                                                 \
    X(Subsd,     "subsd",     Sse)                                                                 \
    X(Mulsd,     "mulsd",     Sse)                                                                 \
    X(Divsd,     "divsd",     Sse)                                                                 \
    X(Minsd,     "minsd",     Sse)                                                                 \
    X(Maxsd,     "maxsd",     Sse)                                                                 \
    X(Cmpeqsd,   "cmpeqsd",   Sse)                                                                 \
    X(Andps,     "andps",     Sse)                                                                 \
    X(Xorps,     "xorps",     Sse)                                                                 \
    X(Ucomisd,   "ucomisd",   Sse)                                                                 \
    X(Cvttsd2si, "cvttsd2si", Sse)                                                                 \
    X(Cvtsi2sd,  "cvtsi2sd",  Plain) /* It reads an integer of either size. */                     \
    X(Fld,       "fld",       Plain)                                                               \
    X(Fstp,      "fstp",      Plain)

enum class Mnemonic : std::uint8_t {
#define POLYC_ENUMERATOR(mnemonic, ...) mnemonic,
    POLYC_MNEMONICS(POLYC_ENUMERATOR)
#undef POLYC_ENUMERATOR
};

struct MnemonicInfo {
    std::string_view name;
    Family family;
};

inline constexpr std::array mnemonic_table = {
#define POLYC_ROW(mnemonic, name, family) MnemonicInfo{name, Family::family},
    POLYC_MNEMONICS(POLYC_ROW)
#undef POLYC_ROW
};
// clang-format on

constexpr const MnemonicInfo& info(Mnemonic mnemonic) {
    return mnemonic_table[static_cast<std::size_t>(mnemonic)];
}

/// The numbers are the processor's own, in which a condition and its opposite differ in bit 0.
enum class Condition : std::uint8_t {
    Below = 2,
    AboveEqual,
    Equal,
    NotEqual,
    BelowEqual,
    Above,
    Parity = 10, ///< A comparison of reals sets this flag if either is NaN.
    NoParity,
    Less,
    GreaterEqual,
    LessEqual,
    Greater,
    // The processor lacks these two, so final code has neither. Only a branch may test them, and
    // it becomes two jumps: one on `Parity`, and one on `Equal` or `NotEqual`.
    RealEqual,
    RealNotEqual,
};

constexpr Condition opposite(Condition condition) {
    return static_cast<Condition>(static_cast<int>(condition) ^ 1);
}

} // namespace polyc::x86
