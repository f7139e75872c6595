// The one table of opcodes. docs/ir.md gives each one's meaning at length.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace polyc::ir {

/// The operands and result that an opcode takes; the verifier and the text form follow it.
/// T is the instruction's type, and an index or a count is an i32 or an i64. Most shapes also take
/// vectors, and then work on each lane by itself.
enum class Shape : std::uint8_t {
    Leaf,       ///< Stands in no block, and is available everywhere in its function.
    Arithmetic, ///< T, T -> T for i32, i64 and f64
    Integer,    ///< T, T -> T for i32 and i64
    Negation,   ///< T -> T for i32, i64 and f64
    Comparison, ///< two of any one type -> i32, 0 or 1
    Conversion, ///< a number -> T, a number of another type
    Selection,  ///< i32, T, T -> T
    Merge,      ///< a T for each predecessor, in their order -> T
    Offset,     ///< ptr, index -> ptr
    Distance,   ///< ptr, ptr -> i32
    Load,       ///< ptr -> T
    Store,      ///< ptr, value
    Fill,       ///< ptr, count
    Allocation, ///< count -> ptr
    Call,       ///< ptr, arguments -> T or nothing
    Routine,    ///< as the routine's row says
    Jump,       ///< one successor
    Branch,     ///< i32; two different successors
    Return,     ///< the function's result, if it has one
    Stop,       ///< no successor
    Transient,  ///< Lives only inside a pass, until Function::sweep.
    Vector,     ///< Only for vectors. Each opcode has a rule of its own, in typing.cpp.
};

enum Property : std::uint8_t {
    Pure = 1 << 0, ///< Depends only on its operands, and does nothing else.
    Commutative = 1 << 1,
    Traps = 1 << 2,  ///< May be a run-time error, so it stays even when unused.
    Reads = 1 << 3,  ///< May read memory.
    Writes = 1 << 4, ///< May write memory, or do input or output.
    Terminator = 1 << 5,
    HasElement = 1 << 6, ///< Instruction::element says what its memory holds.
};

// clang-format off
#define POLYC_OPCODES(X)                                                                           \
    X(Constant,   "constant",   Leaf,       Pure)  /* immediate: the value, or a real's bits */    \
    X(Parameter,  "parameter",  Leaf,       Pure)  /* immediate: its number */                     \
    X(Slot,       "slot",       Leaf,       Pure | HasElement) /* immediate: the count */          \
    X(Global,     "global",     Leaf,       Pure)  /* the address of a global */                   \
    X(Function,   "function",   Leaf,       Pure)  /* the address of a function */                 \
    X(Add,        "add",        Arithmetic, Pure | Commutative)                                    \
    X(Sub,        "sub",        Arithmetic, Pure)                                                  \
    X(Mul,        "mul",        Arithmetic, Pure | Commutative)                                    \
    X(Div,        "div",        Arithmetic, Traps) /* integers: by zero, or the least by -1 */     \
    X(Rem,        "rem",        Integer,    Traps) /* likewise */                                  \
    X(Neg,        "neg",        Negation,   Pure)                                                  \
    X(MulHigh,    "mulhigh",    Integer,    Pure | Commutative) /* upper half, signed */           \
    X(And,        "and",        Integer,    Pure | Commutative)                                    \
    X(Or,         "or",         Integer,    Pure | Commutative)                                    \
    X(Xor,        "xor",        Integer,    Pure | Commutative)                                    \
    X(Shl,        "shl",        Integer,    Pure)  /* shifts are by a constant below the width */  \
    X(Sar,        "sar",        Integer,    Pure)                                                  \
    X(Shr,        "shr",        Integer,    Pure)                                                  \
    X(Eq,         "eq",         Comparison, Pure | Commutative)                                    \
    X(Ne,         "ne",         Comparison, Pure | Commutative) /* the only one true of NaN */     \
    X(Lt,         "lt",         Comparison, Pure)                                                  \
    X(Le,         "le",         Comparison, Pure)                                                  \
    X(Gt,         "gt",         Comparison, Pure)                                                  \
    X(Ge,         "ge",         Comparison, Pure)                                                  \
    X(Convert,    "convert",    Conversion, Pure)  /* from f64: saturates, and NaN gives 0 */      \
    X(Select,     "select",     Selection,  Pure)                                                  \
    X(Phi,        "phi",        Merge,      0)                                                     \
    X(Element,    "element",    Offset,     Pure | HasElement)                                     \
    X(Difference, "difference", Distance,   Pure | HasElement) /* in elements, rounded down */     \
    X(Bound,      "bound",      Integer,    Pure)  /* its first; the checker wants 0 <= it < second */ \
    X(Load,       "load",       Load,       Reads)                                                 \
    X(Store,      "store",      Store,      Writes)                                                \
    X(Clear,      "clear",      Fill,       Writes | HasElement)                                   \
    X(Allocate,   "allocate",   Allocation, Traps | HasElement) /* fresh stack, until return */    \
    X(Call,       "call",       Call,       Traps | Reads | Writes)                                \
    X(Runtime,    "runtime",    Routine,    Traps | Reads | Writes) /* immediate: the Routine */   \
    X(Jump,       "jump",       Jump,       Terminator)                                            \
    X(Branch,     "branch",     Branch,     Terminator) /* to the first unless zero */             \
    X(Return,     "return",     Return,     Terminator)                                            \
    X(Overflow,   "overflow",   Stop,       Terminator) /* the run-time error of a full stack */   \
    X(Copy,       "copy",       Transient,  0)                                                     \
    X(Erased,     "erased",     Transient,  0)                                                     \
    X(Check,      "bound",      Integer,    Traps) /* a bound that native code tests: checks.hpp */ \
    X(Min,        "min",        Vector,     Pure)  /* a < b ? a : b, even for NaN */               \
    X(Max,        "max",        Vector,     Pure)  /* a > b ? a : b */                             \
    X(Splat,      "splat",      Vector,     Pure)  /* one number in every lane */                  \
    X(Pack,       "pack",       Vector,     Pure)  /* an operand for each lane */                  \
    X(Extract,    "extract",    Vector,     Pure)  /* the lanes from a constant one on */          \
    X(Reverse,    "reverse",    Vector,     Pure)                                                  \
    X(SumBytes,   "sumbytes",   Vector,     Pure)  /* each 8 unsigned bytes, into an i64 */        \
    X(LoadIf,     "loadif",     Vector,     Reads)  /* ptr, mask; the other lanes are 0 */         \
    X(StoreIf,    "storeif",    Vector,     Writes) /* ptr, mask, value */

enum class Opcode : std::uint8_t {
#define POLYC_ENUMERATOR(opcode, name, shape, properties) opcode,
    POLYC_OPCODES(POLYC_ENUMERATOR)
#undef POLYC_ENUMERATOR
};

struct OpcodeInfo {
    std::string_view name;
    Shape shape;
    int properties;
};

inline constexpr std::array opcode_table = {
#define POLYC_ROW(opcode, name, shape, properties) OpcodeInfo{name, Shape::shape, properties},
    POLYC_OPCODES(POLYC_ROW)
#undef POLYC_ROW
};
// clang-format on

constexpr const OpcodeInfo& info(Opcode opcode) {
    return opcode_table[static_cast<std::size_t>(opcode)];
}

/// Whether the opcode has any of `properties`.
constexpr bool has(Opcode opcode, int properties) {
    return (info(opcode).properties & properties) != 0;
}

constexpr bool is_leaf(Opcode opcode) {
    return opcode <= Opcode::Function;
}

constexpr bool is_comparison(Opcode opcode) {
    return opcode >= Opcode::Eq && opcode <= Opcode::Ge;
}

/// The comparison that gives the same answer with its operands exchanged.
constexpr Opcode mirrored(Opcode comparison) {
    using enum Opcode;
    constexpr std::array mirrors = {Eq, Ne, Gt, Ge, Lt, Le};
    return mirrors[static_cast<int>(comparison) - static_cast<int>(Eq)];
}

/// The comparison that gives the opposite answer. For reals that holds only of `eq` and `ne`.
constexpr Opcode negated(Opcode comparison) {
    using enum Opcode;
    constexpr std::array opposites = {Ne, Eq, Ge, Gt, Le, Lt};
    return opposites[static_cast<int>(comparison) - static_cast<int>(Eq)];
}

} // namespace polyc::ir
