// The one table of VM instructions. docs/vm.md gives each one's meaning.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace polyc::vm {

/// What follows the mnemonic.
enum class Syntax : std::uint8_t { None, Integer, Real, String, Label, Range };

/// Which part of the machine runs an instruction. The last two hold polyc's additions.
enum class Group : std::uint8_t {
    Stack,
    Access,
    Control,
    Integer,
    Real,
    String,
    Block,
    Sized,
    Library
};

/// Stands in the table for a number of cells that is not the same every time.
inline constexpr int varies = -1;

// The last two columns are the cells popped and the cells pushed.
// clang-format off
#define POLYC_INSTRUCTIONS(X)                                  \
    X(Pushi,        "pushi",        Integer, Stack,   0, 1)      \
    X(Pushn,        "pushn",        Integer, Stack,   0, varies) \
    X(Pushf,        "pushf",        Real,    Stack,   0, 1)      \
    X(Pusha,        "pusha",        Label,   Stack,   0, 1)      \
    X(Pushgp,       "pushgp",       None,    Stack,   0, 1)      \
    X(Pushfp,       "pushfp",       None,    Stack,   0, 1)      \
    X(Pushsp,       "pushsp",       None,    Stack,   0, 1)      \
    X(Pop,          "pop",          Integer, Stack,   0, varies) \
    X(Popn,         "popn",         None,    Stack,   1, varies) \
    X(Dup,          "dup",          Integer, Stack,   0, varies) \
    X(Dupn,         "dupn",         None,    Stack,   1, varies) \
    X(Copy,         "copy",         Integer, Stack,   0, varies) \
    X(Copyn,        "copyn",        None,    Stack,   1, varies) \
    X(Swap,         "swap",         None,    Stack,   2, 2)      \
    X(Pushg,        "pushg",        Integer, Access,  0, 1)      \
    X(Pushl,        "pushl",        Integer, Access,  0, 1)      \
    X(Storeg,       "storeg",       Integer, Access,  1, 0)      \
    X(Storel,       "storel",       Integer, Access,  1, 0)      \
    X(Padd,         "padd",         None,    Access,  2, 1)      \
    X(Load,         "load",         Integer, Access,  1, 1)      \
    X(Loadn,        "loadn",        None,    Access,  2, 1)      \
    X(Store,        "store",        Integer, Access,  2, 0)      \
    X(Storen,       "storen",       None,    Access,  3, 0)      \
    X(Jump,         "jump",         Label,   Control, 0, 0)      \
    X(Jz,           "jz",           Label,   Control, 1, 0)      \
    X(Call,         "call",         None,    Control, 1, 0)      \
    X(Return,       "return",       None,    Control, 0, varies) \
    X(Start,        "start",        None,    Control, 0, varies) \
    X(Stop,         "stop",         None,    Control, 0, varies) \
    X(Nop,          "nop",          None,    Control, 0, 0)      \
    X(Err,          "err",          String,  Control, 0, 0)      \
    X(Check,        "check",        Range,   Control, 1, 1)      \
    X(Add,          "add",          None,    Integer, 2, 1)      \
    X(Sub,          "sub",          None,    Integer, 2, 1)      \
    X(Mul,          "mul",          None,    Integer, 2, 1)      \
    X(Div,          "div",          None,    Integer, 2, 1)      \
    X(Mod,          "mod",          None,    Integer, 2, 1)      \
    X(Inf,          "inf",          None,    Integer, 2, 1)      \
    X(Infeq,        "infeq",        None,    Integer, 2, 1)      \
    X(Sup,          "sup",          None,    Integer, 2, 1)      \
    X(Supeq,        "supeq",        None,    Integer, 2, 1)      \
    X(Equal,        "equal",        None,    Integer, 2, 1)      \
    X(Not,          "not",          None,    Integer, 1, 1)      \
    X(And,          "and",          None,    Integer, 2, 1)      \
    X(Or,           "or",           None,    Integer, 2, 1)      \
    X(Fadd,         "fadd",         None,    Real,    2, 1)      \
    X(Fsub,         "fsub",         None,    Real,    2, 1)      \
    X(Fmul,         "fmul",         None,    Real,    2, 1)      \
    X(Fdiv,         "fdiv",         None,    Real,    2, 1)      \
    X(Finf,         "finf",         None,    Real,    2, 1)      \
    X(Finfeq,       "finfeq",       None,    Real,    2, 1)      \
    X(Fsup,         "fsup",         None,    Real,    2, 1)      \
    X(Fsupeq,       "fsupeq",       None,    Real,    2, 1)      \
    X(Fsin,         "fsin",         None,    Real,    1, 1)      \
    X(Fcos,         "fcos",         None,    Real,    1, 1)      \
    X(Ftan,         "ftan",         None,    Real,    1, 1)      \
    X(Itof,         "itof",         None,    Real,    1, 1)      \
    X(Ftoi,         "ftoi",         None,    Real,    1, 1)      \
    X(Pushs,        "pushs",        String,  String,  0, 1)      \
    X(Atoi,         "atoi",         None,    String,  1, 1)      \
    X(Atof,         "atof",         None,    String,  1, 1)      \
    X(Stri,         "stri",         None,    String,  1, 1)      \
    X(Strf,         "strf",         None,    String,  1, 1)      \
    X(Concat,       "concat",       None,    String,  2, 1)      \
    X(Strlen,       "strlen",       None,    String,  1, 1)      \
    X(Charat,       "charat",       None,    String,  2, 1)      \
    X(Chrcode,      "chrcode",      None,    String,  1, 1)      \
    X(Writei,       "writei",       None,    String,  1, 0)      \
    X(Writef,       "writef",       None,    String,  1, 0)      \
    X(Writes,       "writes",       None,    String,  1, 0)      \
    X(Writeln,      "writeln",      None,    String,  0, 0)      \
    X(Writechr,     "writechr",     None,    String,  1, 0)      \
    X(Read,         "read",         None,    String,  0, 1)      \
    X(Alloc,        "alloc",        Integer, Block,   0, 1)      \
    X(Allocn,       "allocn",       None,    Block,   1, 1)      \
    X(Free,         "free",         None,    Block,   1, 0)      \
    X(Pushst,       "pushst",       Integer, Block,   0, 1)      \
    X(Popst,        "popst",        None,    Block,   0, 0)      \
    X(Ladd,         "ladd",         None,    Sized,   2, 1)      \
    X(Lsub,         "lsub",         None,    Sized,   2, 1)      \
    X(Lmul,         "lmul",         None,    Sized,   2, 1)      \
    X(Ldiv,         "ldiv",         None,    Sized,   2, 1)      \
    X(Lmod,         "lmod",         None,    Sized,   2, 1)      \
    X(Lmulhigh,     "lmulhigh",     None,    Sized,   2, 1)      \
    X(Land,         "land",         None,    Sized,   2, 1)      \
    X(Lor,          "lor",          None,    Sized,   2, 1)      \
    X(Lxor,         "lxor",         None,    Sized,   2, 1)      \
    X(Lshl,         "lshl",         None,    Sized,   2, 1)      \
    X(Lsar,         "lsar",         None,    Sized,   2, 1)      \
    X(Lshr,         "lshr",         None,    Sized,   2, 1)      \
    X(Wrap,         "wrap",         Integer, Sized,   1, 1)      \
    X(Saturate,     "saturate",     Integer, Sized,   1, 1)      \
    X(Bloadn,       "bloadn",       None,    Sized,   2, 1)      \
    X(Lloadn,       "lloadn",       None,    Sized,   2, 1)      \
    X(Floadn,       "floadn",       None,    Sized,   2, 1)      \
    X(Bstoren,      "bstoren",      None,    Sized,   3, 0)      \
    X(Lstoren,      "lstoren",      None,    Sized,   3, 0)      \
    X(Fstoren,      "fstoren",      None,    Sized,   3, 0)      \
    X(Advance,      "advance",      Integer, Sized,   2, 1)      \
    X(Distance,     "distance",     Integer, Sized,   2, 1)      \
    X(Reserve,      "reserve",      Integer, Sized,   1, varies) \
    X(Clear,        "clear",        Integer, Sized,   2, 0)      \
    X(Pushbytes,    "pushbytes",    String,  Sized,   0, varies) \
    X(Writesci,     "writesci",     None,    Library, 1, 0)      \
    X(Readleast,    "readleast",    None,    Library, 0, 1)      \
    X(Readlong,     "readlong",     None,    Library, 0, 1)      \
    X(Readreal,     "readreal",     None,    Library, 0, 1)      \
    X(Readrealzero, "readrealzero", None,    Library, 0, 1)      \
    X(Readbool,     "readbool",     None,    Library, 0, 1)      \
    X(Readword,     "readword",     None,    Library, 2, 0)      \
    X(Readbyte,     "readbyte",     None,    Library, 0, 1)      \
    X(Readline,     "readline",     None,    Library, 2, 1)      \
    X(Textcopy,     "textcopy",     None,    Library, 3, 0)      \
    X(Textequal,    "textequal",    None,    Library, 2, 1)      \
    X(Textlength,   "textlength",   None,    Library, 1, 1)      \
    X(Charcopy,     "charcopy",     None,    Library, 3, 0)      \
    X(Charcount,    "charcount",    None,    Library, 1, 1)      \
    X(Readchars,    "readchars",    None,    Library, 2, 0)      \
    X(Strsci,       "strsci",       None,    Library, 2, 1)      \
    X(Argc,         "argc",         None,    Library, 0, 1)      \
    X(Argv,         "argv",         None,    Library, 1, 1)      \
    X(Envp,         "envp",         None,    Library, 1, 1)      \
    X(Exit,         "exit",         None,    Library, 1, varies) \
    X(Malloc,       "malloc",       None,    Library, 1, 1)      \
    X(Mfree,        "mfree",        None,    Library, 1, 0)      \
    X(Pusherrno,    "pusherrno",    None,    Library, 0, 1)      \
    X(Sysread,      "sysread",      None,    Library, 3, 1)      \
    X(Syswrite,     "syswrite",     None,    Library, 3, 1)      \
    X(Sysopen,      "sysopen",      None,    Library, 3, 1)      \
    X(Sysclose,     "sysclose",     None,    Library, 1, 1)

enum class Opcode : std::uint8_t {
#define POLYC_ENUMERATOR(opcode, ...) opcode,
    POLYC_INSTRUCTIONS(POLYC_ENUMERATOR)
#undef POLYC_ENUMERATOR
};

struct OpcodeInfo {
    std::string_view mnemonic;
    Syntax syntax;
    Group group;
    int pops;
    int pushes;
};

inline constexpr std::array opcode_table = {
#define POLYC_ROW(opcode, mnemonic, syntax, group, pops, pushes)                                   \
    OpcodeInfo{mnemonic, Syntax::syntax, Group::group, pops, pushes},
    POLYC_INSTRUCTIONS(POLYC_ROW)
#undef POLYC_ROW
};
// clang-format on

constexpr const OpcodeInfo& info(Opcode opcode) {
    return opcode_table[static_cast<std::size_t>(opcode)];
}

/// Whether neither real VM has it.
constexpr bool is_addition(Opcode opcode) {
    return info(opcode).group >= Group::Sized;
}

} // namespace polyc::vm
