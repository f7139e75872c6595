// The accelerator's code. Where an instruction takes its operands from the stack, an operation
// names them, as in a register machine: `pushl 0  pushi 1  add  storel 0` is one operation.
#pragma once

#include "runtime/vm/value.hpp"

#include <cstdint>
#include <unordered_map>
#include <vector>

namespace polyc::vm {

// Each row is a kind of operation and its function in operations.hpp. The translator counts on
// the order within each family.
// clang-format off
#define POLYC_BINARY(X, kind, function, ...)                                                       \
    X(kind,             function<Source::Cell, __VA_ARGS__>)                                       \
    X(kind##Constant,   function<Source::Constant, __VA_ARGS__>)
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
    POLYC_ADDRESSED(X, Store, store, Unit::Cell, Source::Cell)                                     \
    POLYC_ADDRESSED(X, StoreByte, store, Unit::Byte, Source::Cell)                                 \
    POLYC_ADDRESSED(X, StoreLong, store, Unit::Long, Source::Cell)                                 \
    POLYC_ADDRESSED(X, StoreReal, store, Unit::Real, Source::Cell)                                 \
    POLYC_ADDRESSED(X, Fill, store, Unit::Cell, Source::Constant)                                  \
    POLYC_ADDRESSED(X, FillByte, store, Unit::Byte, Source::Constant)                              \
    POLYC_ADDRESSED(X, FillLong, store, Unit::Long, Source::Constant)                              \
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
    Stop, ///< Where an operation goes once it has handed over.
#define POLYC_ENUMERATOR(kind, ...) kind,
    POLYC_OPERATIONS(POLYC_ENUMERATOR)
#undef POLYC_ENUMERATOR
};
// clang-format on

/// Where the right operand is.
enum class Source : std::uint8_t { Cell, Constant };
/// How an address is made: a cell plus a constant, a cell plus an index, a constant plus an
/// index, or a place in the frame plus an index.
enum class Mode : std::uint8_t { Pointer, Indexed, Fixed, Framed };
/// What is loaded or stored.
enum class Unit : std::uint8_t { Cell, Byte, Long, Real };

constexpr Kind operator+(Kind first, int member) {
    return static_cast<Kind>(static_cast<int>(first) + member);
}

constexpr std::int64_t size_of(Unit unit) {
    return unit == Unit::Cell ? cell_bytes : unit == Unit::Byte ? 1 : 8;
}

/// A relation is the set of these in which it holds.
enum Order : std::uint8_t { Less = 1, Equal = 2, Greater = 4, Unordered = 8, AnyOrder = 15 };

/// Cells are numbered from `fp`.
struct Operation {
    Kind kind = Kind::Stop;
    std::uint8_t orders = 0; ///< The relation of a comparison or a branch.
    Tag tag = Tag::Integer;  ///< Of the constant, for `SetConstant`.
    std::int32_t result = 0; ///< Also what a store stores, and how far a jump goes.
    std::int32_t left = 0;
    std::int32_t right = 0;
    /// For an access, the first cell that it may not touch; for a jump, what it adds to the steps
    /// that `pc` accounts for; for a division, whether it has 64 bits.
    std::int32_t extra = 0;
    std::int64_t constant = 0;
};

/// A value that an instruction has pushed, but that no operation has yet put in its cell.
struct Operand {
    enum Form : std::uint8_t { InCell, Constant, FrameAddress };

    Form form = InCell;
    std::int32_t cell = 0; ///< The cell that has the value, or whose address it is.
    Value value = {};
};

/// The state of the machine just before an operation, from which it can take over.
struct Origin {
    std::int32_t pc = 0;
    std::int32_t depth = 0; ///< Of the frame.
    /// The top cells of the frame are to hold these of `Translation::operands`.
    std::uint32_t first_operand = 0;
    std::uint32_t operand_count = 0;
};

/// What translated code takes for granted: the depth of the frame, and outside any call also
/// where the frame is, so that globals are cells like the others.
struct Context {
    std::int32_t depth = 0;
    std::int32_t fp = in_call;

    static constexpr std::int32_t in_call = -1;
    bool operator==(const Context&) const = default;
};

/// The way into the translation of a block.
struct Entry {
    Context context = {-1};
    std::uint32_t operation = 0;
    /// How many cells the code may touch under `fp`, and from it on.
    std::int32_t below = 0;
    std::int32_t above = 0;
};

constexpr std::int64_t version_key(std::int64_t pc, std::int32_t depth) {
    return pc << 32 | depth;
}

struct Translation {
    std::vector<Operation> operations{1}; ///< The first is `Stop`, and stands for none.
    std::vector<Origin> origins{1};       ///< One for each operation.
    std::vector<Operand> operands;
    /// For each instruction, and for the end, the entry that was made or used last.
    std::vector<Entry> entries;
    /// Every entry, by `version_key`. A frame with an array of varying size has many depths.
    std::unordered_map<std::int64_t, Entry> versions;
};

} // namespace polyc::vm
