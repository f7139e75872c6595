// The accelerator's code. Where an instruction takes its operands from the stack, an operation
// names them, as in a register machine: `pushl 0  pushi 1  add  storel 0` is one operation.
#pragma once

#include "runtime/vm/value.hpp"

#include <bit>
#include <cstdint>
#include <unordered_map>
#include <vector>

namespace polyc::vm {

// Each row is a kind of operation and its function in operations.hpp. The specialiser counts on
// the order within each family.
// clang-format off
#define POLYC_BINARY(X, kind, function, ...)                                                       \
    X(kind,             function<OperandKind::Cell, __VA_ARGS__>)                                       \
    X(kind##Constant,   function<OperandKind::Constant, __VA_ARGS__>)
#define POLYC_ADDRESSED(X, kind, function, ...)                                                    \
    X(kind,             function<Mode::Pointer, __VA_ARGS__>)                                      \
    X(kind##Indexed,    function<Mode::Indexed, __VA_ARGS__>)                                      \
    X(kind##Fixed,      function<Mode::Fixed, __VA_ARGS__>)                                        \
    X(kind##Framed,     function<Mode::Framed, __VA_ARGS__>)
#define POLYC_OPERATIONS(X)                                                                        \
    X(Leave, leave)                                                                                \
    X(Step, step)                                                                                  \
    X(Move, move)                                                                                  \
    X(SetConstant, set_constant)                                                                   \
    X(SetAddress, set_address)                                                                     \
    X(Zero, zero)                                                                                  \
    X(GetGlobal, get_global)                                                                       \
    X(SetGlobal, set_global)                                                                       \
    X(ToReal, to_real)                                                                             \
    X(Wrap, wrap_integer)                                                                          \
    POLYC_BINARY(X, Add, arithmetic, std::plus<>, Width::Word)                                     \
    POLYC_BINARY(X, Sub, arithmetic, std::minus<>, Width::Word)                                    \
    POLYC_BINARY(X, Mul, arithmetic, std::multiplies<>, Width::Word)                               \
    POLYC_BINARY(X, LongAdd, arithmetic, std::plus<>, Width::Long)                                 \
    POLYC_BINARY(X, LongSub, arithmetic, std::minus<>, Width::Long)                                \
    POLYC_BINARY(X, LongMul, arithmetic, std::multiplies<>, Width::Long)                           \
    POLYC_BINARY(X, ExactAdd, arithmetic, std::plus<>, Width::Exact)                               \
    POLYC_BINARY(X, ExactSub, arithmetic, std::minus<>, Width::Exact)                              \
    POLYC_BINARY(X, ExactMul, arithmetic, std::multiplies<>, Width::Exact)                         \
    POLYC_BINARY(X, Div, divide, std::divides<>)                                                   \
    POLYC_BINARY(X, Mod, divide, std::modulus<>)                                                   \
    POLYC_BINARY(X, RealAdd, real_arithmetic, std::plus<>)                                         \
    POLYC_BINARY(X, RealSub, real_arithmetic, std::minus<>)                                        \
    POLYC_BINARY(X, RealMul, real_arithmetic, std::multiplies<>)                                   \
    POLYC_BINARY(X, RealDiv, real_arithmetic, std::divides<>)                                      \
    POLYC_BINARY(X, Advance, advance_address, Tag::Address)                                        \
    POLYC_BINARY(X, Compare, compare, Tag::Integer)                                                \
    POLYC_BINARY(X, RealCompare, compare, Tag::Real)                                               \
    POLYC_ADDRESSED(X, Load, load, Unit::Cell)                                                     \
    POLYC_ADDRESSED(X, LoadByte, load, Unit::Byte)                                                 \
    POLYC_ADDRESSED(X, LoadLong, load, Unit::Long)                                                 \
    POLYC_ADDRESSED(X, LoadReal, load, Unit::Real)                                                 \
    POLYC_ADDRESSED(X, Store, store, Unit::Cell, OperandKind::Cell)                                     \
    POLYC_ADDRESSED(X, StoreByte, store, Unit::Byte, OperandKind::Cell)                                 \
    POLYC_ADDRESSED(X, StoreLong, store, Unit::Long, OperandKind::Cell)                                 \
    POLYC_ADDRESSED(X, StoreReal, store, Unit::Real, OperandKind::Cell)                                 \
    POLYC_ADDRESSED(X, Fill, store, Unit::Cell, OperandKind::Constant)                                  \
    POLYC_ADDRESSED(X, FillByte, store, Unit::Byte, OperandKind::Constant)                              \
    POLYC_ADDRESSED(X, FillLong, store, Unit::Long, OperandKind::Constant)                              \
    POLYC_BINARY(X, IfLess, branch, std::less<>)                                                   \
    POLYC_BINARY(X, IfEqual, branch, std::equal_to<>)                                              \
    POLYC_BINARY(X, IfAtMost, branch, std::less_equal<>)                                           \
    POLYC_BINARY(X, IfGreater, branch, std::greater<>)                                             \
    POLYC_BINARY(X, IfUnequal, branch, std::not_equal_to<>)                                        \
    POLYC_BINARY(X, IfAtLeast, branch, std::greater_equal<>)                                       \
    POLYC_BINARY(X, IfReal, branch_on_order, Tag::Real)                                            \
    X(Jump, jump)                                                                                  \
    POLYC_BINARY(X, Call, call, Tag::Code)                                                         \
    X(Return, return_to_caller)

enum class Kind : std::uint8_t {
    Stop, ///< An operation that hands over to the machine goes here, which ends the loop.
#define POLYC_ENUMERATOR(kind, ...) kind,
    POLYC_OPERATIONS(POLYC_ENUMERATOR)
#undef POLYC_ENUMERATOR
};
// clang-format on

/// Whether an operation finds its right operand, or the value that it stores, in a cell.
enum class OperandKind : std::uint8_t { Cell, Constant };

/// How a load or a store makes its address. Each way adds `Operation::constant`.
enum class Mode : std::uint8_t {
    Pointer, ///< Cell `left` holds an address.
    Indexed, ///< Cell `left` holds an address, and cell `right` an index.
    Fixed,   ///< The array is at a known address, and cell `right` holds an index.
    Framed,  ///< The array is at a known distance from `fp`, and cell `right` holds an index.
};

/// The type of the element that is loaded or stored.
enum class Unit : std::uint8_t { Cell, Byte, Long, Real };

/// The kinds of one family are consecutive, so adding to the first picks a member.
constexpr Kind operator+(Kind first, int member) {
    return static_cast<Kind>(static_cast<int>(first) + member);
}

constexpr std::int64_t size_of(Unit unit) {
    return unit == Unit::Cell ? cell_bytes : unit == Unit::Byte ? 1 : 8;
}

/// The ways in which two numbers can compare. A set of them is a relation: `<=` is `Less | Equal`.
enum Order : std::uint8_t { Less = 1, Equal = 2, Greater = 4, Unordered = 8, AnyOrder = 15 };

/// Most operations compute cell `result` from cells `left` and `right`, which are numbered from
/// `fp`. The others use these fields as their functions in operations.hpp say.
struct Operation {
    Kind kind = Kind::Stop;
    std::uint8_t orders = 0; ///< A comparison is true, or a branch is taken, in these orders.
    Tag tag = Tag::Integer;  ///< `SetConstant` gives its cell this tag.
    /// A store has here the cell or the constant that it stores, and a jump its distance.
    std::int32_t result = 0;
    std::int32_t left = 0;
    std::int32_t right = 0;
    /// A load or a store may touch only the cells of the stack under this one. A jump has here the
    /// number of instructions that it goes back by. A division has 1 if it is of 64 bits.
    std::int32_t extra = 0;
    std::int64_t constant = 0; ///< The right operand, in the kinds whose names end in `Constant`.
};

/// A value that an instruction has pushed, but that no operation has yet put in its cell.
struct Operand {
    enum Form : std::uint8_t {
        InCell,       ///< The value is a copy of what `cell` holds.
        Constant,     ///< The value is `value`.
        FrameAddress, ///< The value is the address of `cell`.
    };

    Form form = InCell;
    std::int32_t cell = 0;
    Value value = {};
};

/// What the machine needs in order to take over from an operation that cannot do its work.
struct Handover {
    std::int32_t pc = 0;    ///< The machine goes on at this instruction.
    std::int32_t depth = 0; ///< The frame then has this many cells.
    // The top cells of the frame must first get their values, from this part of
    // `FastCode::operands`.
    std::uint32_t first_operand = 0;
    std::uint32_t operand_count = 0;
};

/// What a block's operations take for granted. They may run only when it is true.
struct Context {
    std::int32_t depth = 0; ///< The frame has this many cells when the block starts.
    /// Outside any call `fp` is known too, so globals are reached like the cells of the frame.
    std::int32_t fp = in_call;

    static constexpr std::int32_t in_call = -1;
    /// Every call compares two contexts, so it is done in one machine instruction.
    bool operator==(const Context& other) const {
        return std::bit_cast<std::uint64_t>(*this) == std::bit_cast<std::uint64_t>(other);
    }
};

/// The way into the operations of a block.
struct Entry {
    Context context = {-1};      ///< A depth of -1 matches nothing: the block has no operations.
    std::uint32_t operation = 0; ///< The index of the first operation.
    std::int32_t below = 0;      ///< The operations may touch this many cells under `fp`.
    std::int32_t above = 0;      ///< They may touch this many from `fp` up.
};

constexpr std::int64_t version_key(std::int64_t pc, std::int32_t depth) {
    return pc << 32 | depth;
}

/// All that has been specialised of a program.
struct FastCode {
    std::vector<Operation> operations{1}; ///< The first is `Stop`, so index 0 can mean none.
    std::vector<Handover> handovers{1};   ///< Operation n has handover n.
    std::vector<Operand> operands;
    /// For each instruction, and for the end, the entry that was made or used there last.
    std::vector<Entry> entries;
    /// Every entry, by `version_key`. A block that follows an array of varying size has an entry
    /// for each depth at which it has run.
    std::unordered_map<std::int64_t, Entry> versions;
};

} // namespace polyc::vm
