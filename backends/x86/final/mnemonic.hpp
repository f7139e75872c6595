// The one table of the processor's instructions that the back end uses, with their spellings and
// their opcodes, and the conditions that some of them test.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace polyc::x86 {

enum class Family : std::uint8_t {
    Plain,
    Conditional, ///< The instruction tests a condition, whose suffix completes its name.
    Sse,         ///< The name says how many bytes of memory the instruction reads or writes.
    SseSized,    ///< The name leaves that open, so an operand in memory says it.
    X87,         ///< It works on the old stack of reals, and the opcode fixes the size.
};

/// Where the operands go in an instruction's bytes. Most opcodes are followed by a ModRM byte,
/// whose `reg` field holds a register and whose `r/m` field holds a register or an address. With
/// one such operand only, `reg` holds the table's `extension`, as three more bits of the opcode.
enum class Form : std::uint8_t {
    Bare,        ///< No operands.
    Unary,       ///< r/m.
    Load,        ///< reg, r/m. This and the next may end with a byte, or a register as a byte.
    Store,       ///< r/m, reg.
    LoadOrStore, ///< A `Load` into an SSE register. Otherwise a `Store`, with opcode `extension`.
    Predicate,   ///< A `Load`, and then the byte `extension`, which says what to compare.
    LaneShift,   ///< r/m, and a byte for the count.
    // Each of these has several opcodes, of which the operands decide the shortest.
    Move,
    Arithmetic,
    Test,
    Multiply,
    Shift,
    Exchange,
    Stack,
    Transfer,
};

/// An opcode with its prefixes, made from the bytes that Intel's manual lists.
struct OpcodeBytes {
    /// Add this to an opcode that always needs the W bit, which the manual writes as `REX.W`.
    static constexpr std::int64_t wide = std::int64_t{1} << 32;

    std::uint8_t last = 0;
    std::uint8_t map = 0;    ///< What comes before `last`: nothing, `0F`, `0F 38` or `0F 3A`.
    std::uint8_t prefix = 0; ///< `66`, `F2`, `F3`, or 0 for none.
    bool is_wide = false;

    constexpr OpcodeBytes(std::int64_t listed) : last(listed & 0xFF), is_wide(listed >= wide) {
        const std::uint32_t before = listed % wide >> 8;
        if ((before & 0xFFFD) == 0x0F38)
            map = (before & 0xFF) == 0x38 ? 2 : 3;
        else if ((before & 0xFF) == 0x0F)
            map = 1;
        prefix = before >> (map < 2 ? 8 * map : 16);
    }
};

// The columns after the first are those of `MnemonicInfo`. A condition is added to the opcode.
// clang-format off
#define POLYC_MNEMONICS(X)                                                                         \
    X(Mov,       "mov",       Plain,       Move,        0x89,        0)                            \
    X(Movsx,     "movsx",     Plain,       Load,        0x0FBE,      0)                            \
    X(Movzx,     "movzx",     Plain,       Load,        0x0FB6,      0)                            \
    X(Movsxd,    "movsxd",    Plain,       Load,        0x63,        0)                            \
    X(Lea,       "lea",       Plain,       Load,        0x8D,        0)                            \
    X(Xchg,      "xchg",      Plain,       Exchange,    0x87,        0)                            \
    X(Push,      "push",      Plain,       Stack,       0x50,        0)                            \
    X(Pop,       "pop",       Plain,       Stack,       0x58,        0)                            \
    X(RepStosb,  "rep stosb", Plain,       Bare,        0xF3AA,      0)                            \
    X(Add,       "add",       Plain,       Arithmetic,  0x01,        0)                            \
    X(Or,        "or",        Plain,       Arithmetic,  0x09,        1)                            \
    X(Adc,       "adc",       Plain,       Arithmetic,  0x11,        2)                            \
    X(Sbb,       "sbb",       Plain,       Arithmetic,  0x19,        3)                            \
    X(And,       "and",       Plain,       Arithmetic,  0x21,        4)                            \
    X(Sub,       "sub",       Plain,       Arithmetic,  0x29,        5)                            \
    X(Xor,       "xor",       Plain,       Arithmetic,  0x31,        6)                            \
    X(Cmp,       "cmp",       Plain,       Arithmetic,  0x39,        7)                            \
    X(Test,      "test",      Plain,       Test,        0x85,        0)                            \
    X(Neg,       "neg",       Plain,       Unary,       0xF7,        3)                            \
    X(Mul,       "mul",       Plain,       Unary,       0xF7,        4)                            \
    X(Idiv,      "idiv",      Plain,       Unary,       0xF7,        7)                            \
    X(Imul,      "imul",      Plain,       Multiply,    0x0FAF,      0)                            \
    X(Shl,       "shl",       Plain,       Shift,       0xC1,        4)                            \
    X(Shr,       "shr",       Plain,       Shift,       0xC1,        5)                            \
    X(Sar,       "sar",       Plain,       Shift,       0xC1,        7)                            \
    X(Shld,      "shld",      Plain,       Store,       0x0FA4,      0)                            \
    X(Shrd,      "shrd",      Plain,       Store,       0x0FAC,      0)                            \
    X(Cdq,       "cdq",       Plain,       Bare,        0x99,        0)                            \
    X(Cqo,       "cqo",       Plain,       Bare,        wide + 0x99, 0)                            \
    X(Setcc,     "set",       Conditional, Unary,       0x0F90,      2)                            \
    X(Cmovcc,    "cmov",      Conditional, Load,        0x0F40,      0)                            \
    X(Jcc,       "j",         Conditional, Transfer,    0x0F80,      0)                            \
    X(Jmp,       "jmp",       Plain,       Transfer,    0xE9,        4)                            \
    X(Call,      "call",      Plain,       Transfer,    0xE8,        2)                            \
    X(Ret,       "ret",       Plain,       Bare,        0xC3,        0)                            \
    X(Ud2,       "ud2",       Plain,       Bare,        0x0F0B,      0)                            \
    X(Movsd,     "movsd",     Sse,         LoadOrStore, 0xF20F10,    0x11)                         \
    X(Movaps,    "movaps",    Sse,         LoadOrStore, 0x0F28,      0x29)                         \
    X(Movups,    "movups",    Sse,         LoadOrStore, 0x0F10,      0x11)                         \
    X(Movd,      "movd",      Sse,         LoadOrStore, 0x660F6E,    0x7E)                         \
    X(Addsd,     "addsd",     Sse,         Load,        0xF20F58,    0)                            \
    X(Subsd,     "subsd",     Sse,         Load,        0xF20F5C,    0)                            \
    X(Mulsd,     "mulsd",     Sse,         Load,        0xF20F59,    0)                            \
    X(Divsd,     "divsd",     Sse,         Load,        0xF20F5E,    0)                            \
    X(Minsd,     "minsd",     Sse,         Load,        0xF20F5D,    0)                            \
    X(Maxsd,     "maxsd",     Sse,         Load,        0xF20F5F,    0)                            \
    X(Cmpeqsd,   "cmpeqsd",   Sse,         Predicate,   0xF20FC2,    0)                            \
    X(Andps,     "andps",     Sse,         Load,        0x0F54,      0)                            \
    X(Xorps,     "xorps",     Sse,         Load,        0x0F57,      0)                            \
    X(Ucomisd,   "ucomisd",   Sse,         Load,        0x660F2E,    0)                            \
    X(Cvttsd2si, "cvttsd2si", Sse,         Load,        0xF20F2C,    0)                            \
    X(Cvtsi2sd,  "cvtsi2sd",  SseSized,    Load,        0xF20F2A,    0)                            \
    X(Fld,       "fld",       X87,         Unary,       0xDD,        0)                            \
    X(Fstp,      "fstp",      X87,         Unary,       0xDD,        3)                            \
    /* For vectors. */                                                                             \
    X(Movq,        "movq",        Sse, LoadOrStore, wide + 0x660F6E,   0x7E)                       \
    X(Paddb,       "paddb",       Sse, Load,        0x660FFC,          0)                          \
    X(Paddd,       "paddd",       Sse, Load,        0x660FFE,          0)                          \
    X(Paddq,       "paddq",       Sse, Load,        0x660FD4,          0)                          \
    X(Psubb,       "psubb",       Sse, Load,        0x660FF8,          0)                          \
    X(Psubd,       "psubd",       Sse, Load,        0x660FFA,          0)                          \
    X(Psubq,       "psubq",       Sse, Load,        0x660FFB,          0)                          \
    X(Pmuludq,     "pmuludq",     Sse, Load,        0x660FF4,          0)                          \
    X(Psadbw,      "psadbw",      Sse, Load,        0x660FF6,          0)                          \
    X(Pand,        "pand",        Sse, Load,        0x660FDB,          0)                          \
    X(Pandn,       "pandn",       Sse, Load,        0x660FDF,          0)                          \
    X(Por,         "por",         Sse, Load,        0x660FEB,          0)                          \
    X(Pxor,        "pxor",        Sse, Load,        0x660FEF,          0)                          \
    X(Pcmpeqb,     "pcmpeqb",     Sse, Load,        0x660F74,          0)                          \
    X(Pcmpeqd,     "pcmpeqd",     Sse, Load,        0x660F76,          0)                          \
    X(Pcmpgtb,     "pcmpgtb",     Sse, Load,        0x660F64,          0)                          \
    X(Pcmpgtd,     "pcmpgtd",     Sse, Load,        0x660F66,          0)                          \
    X(Psllw,       "psllw",       Sse, LaneShift,   0x660F71,          6)                          \
    X(Pslld,       "pslld",       Sse, LaneShift,   0x660F72,          6)                          \
    X(Psllq,       "psllq",       Sse, LaneShift,   0x660F73,          6)                          \
    X(Psrlw,       "psrlw",       Sse, LaneShift,   0x660F71,          2)                          \
    X(Psrld,       "psrld",       Sse, LaneShift,   0x660F72,          2)                          \
    X(Psrlq,       "psrlq",       Sse, LaneShift,   0x660F73,          2)                          \
    X(Psrad,       "psrad",       Sse, LaneShift,   0x660F72,          4)                          \
    X(Psrldq,      "psrldq",      Sse, LaneShift,   0x660F73,          3)                          \
    X(Pshufd,      "pshufd",      Sse, Load,        0x660F70,          0)                          \
    X(Pshuflw,     "pshuflw",     Sse, Load,        0xF20F70,          0)                          \
    X(Pshufhw,     "pshufhw",     Sse, Load,        0xF30F70,          0)                          \
    X(Shufps,      "shufps",      Sse, Load,        0x0FC6,            0)                          \
    X(Punpcklbw,   "punpcklbw",   Sse, Load,        0x660F60,          0)                          \
    X(Punpcklwd,   "punpcklwd",   Sse, Load,        0x660F61,          0)                          \
    X(Punpckldq,   "punpckldq",   Sse, Load,        0x660F62,          0)                          \
    X(Punpcklqdq,  "punpcklqdq",  Sse, Load,        0x660F6C,          0)                          \
    X(Packssdw,    "packssdw",    Sse, Load,        0x660F6B,          0)                          \
    X(Packuswb,    "packuswb",    Sse, Load,        0x660F67,          0)                          \
    X(Addpd,       "addpd",       Sse, Load,        0x660F58,          0)                          \
    X(Subpd,       "subpd",       Sse, Load,        0x660F5C,          0)                          \
    X(Mulpd,       "mulpd",       Sse, Load,        0x660F59,          0)                          \
    X(Divpd,       "divpd",       Sse, Load,        0x660F5E,          0)                          \
    X(Minpd,       "minpd",       Sse, Load,        0x660F5D,          0)                          \
    X(Maxpd,       "maxpd",       Sse, Load,        0x660F5F,          0)                          \
    X(Cmpeqpd,     "cmpeqpd",     Sse, Predicate,   0x660FC2,          0)                          \
    X(Cmpltpd,     "cmpltpd",     Sse, Predicate,   0x660FC2,          1)                          \
    X(Cmplepd,     "cmplepd",     Sse, Predicate,   0x660FC2,          2)                          \
    X(Cmpneqpd,    "cmpneqpd",    Sse, Predicate,   0x660FC2,          4)                          \
    X(Andnps,      "andnps",      Sse, Load,        0x0F55,            0)                          \
    X(Orps,        "orps",        Sse, Load,        0x0F56,            0)                          \
    X(Cvtdq2pd,    "cvtdq2pd",    Sse, Load,        0xF30FE6,          0)                          \
    X(Cvttpd2dq,   "cvttpd2dq",   Sse, Load,        0x660FE6,          0)                          \
    /* The rest are used only with AVX2. */                                                        \
    X(Pmulld,      "pmulld",      Sse, Load,        0x660F3840,        0)                          \
    X(Pmuldq,      "pmuldq",      Sse, Load,        0x660F3828,        0)                          \
    X(Pcmpeqq,     "pcmpeqq",     Sse, Load,        0x660F3829,        0)                          \
    X(Pcmpgtq,     "pcmpgtq",     Sse, Load,        0x660F3837,        0)                          \
    X(Pminsb,      "pminsb",      Sse, Load,        0x660F3838,        0)                          \
    X(Pminsd,      "pminsd",      Sse, Load,        0x660F3839,        0)                          \
    X(Pmaxsb,      "pmaxsb",      Sse, Load,        0x660F383C,        0)                          \
    X(Pmaxsd,      "pmaxsd",      Sse, Load,        0x660F383D,        0)                          \
    X(Pabsb,       "pabsb",       Sse, Load,        0x660F381C,        0)                          \
    X(Pabsd,       "pabsd",       Sse, Load,        0x660F381E,        0)                          \
    X(Pshufb,      "pshufb",      Sse, Load,        0x660F3800,        0)                          \
    X(Pmovsxbd,    "pmovsxbd",    Sse, Load,        0x660F3821,        0)                          \
    X(Pmovsxbq,    "pmovsxbq",    Sse, Load,        0x660F3822,        0)                          \
    X(Pmovsxdq,    "pmovsxdq",    Sse, Load,        0x660F3825,        0)                          \
    X(Pbroadcastb, "pbroadcastb", Sse, Load,        0x660F3878,        0)                          \
    X(Pbroadcastd, "pbroadcastd", Sse, Load,        0x660F3858,        0)                          \
    X(Pbroadcastq, "pbroadcastq", Sse, Load,        0x660F3859,        0)                          \
    X(Permq,       "permq",       Sse, Load,        wide + 0x660F3A00, 0)                          \
    X(Inserti128,  "inserti128",  Sse, Load,        0x660F3A38,        0)                          \
    X(Extracti128, "extracti128", Sse, Store,       0x660F3A39,        0)                          \
    X(Pblendd,     "pblendd",     Sse, Load,        0x660F3A02,        0)                          \
    X(Pblendvb,    "pblendvb",    Sse, Load,        0x660F3A4C,        0)                          \
    X(Pmaskmovd,   "pmaskmovd",   Sse, LoadOrStore, 0x660F388C,        0x8E)                       \
    X(Pmaskmovq,   "pmaskmovq",   Sse, LoadOrStore, wide + 0x660F388C, 0x8E)                       \
    X(Zeroupper,   "zeroupper",   Sse, Bare,        0x0F77,            0)

enum class Mnemonic : std::uint8_t {
#define POLYC_ENUMERATOR(mnemonic, ...) mnemonic,
    POLYC_MNEMONICS(POLYC_ENUMERATOR)
#undef POLYC_ENUMERATOR
};

struct MnemonicInfo {
    std::string_view name;
    Family family;
    Form form;
    OpcodeBytes opcode;
    std::uint8_t extension; ///< `Form` says what this means.
};

inline constexpr auto mnemonic_table = [] {
    constexpr std::int64_t wide = OpcodeBytes::wide;
    return std::array{
#define POLYC_ROW(mnemonic, name, family, form, ...)                                               \
    MnemonicInfo{name, Family::family, Form::form, __VA_ARGS__},
    POLYC_MNEMONICS(POLYC_ROW)
#undef POLYC_ROW
    };
}();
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
