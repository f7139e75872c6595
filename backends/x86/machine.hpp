// The machine IR: x86 instructions in two-address form, on virtual registers until allocation.
#pragma once

#include "backends/x86/operation.hpp"
#include "ir/function.hpp"

#include <vector>

namespace polyc::x86 {

using BlockId = Id<struct BlockTag>;
using LoopId = Id<struct LoopTag>;
using SlotId = Id<struct SlotTag>;

/// What an address or an immediate is counted from. `Operand::symbol` says which one.
enum class Anchor : std::uint8_t {
    None,
    Global,
    Function,
    Routine,
    Helper,
    Real,     ///< A constant in the pool.
    SignMask, ///< Sixteen bytes with only a real's sign bit set.
    // Frame layout turns the rest into offsets from a register.
    Slot,
    Argument,   ///< The arguments that the caller put on the stack.
    Allocation, ///< The newest one, which lies just above the arguments of calls.
};

/// The functions of librts that stand in for what i386 cannot do with 64 bits.
enum class Helper : std::uint8_t { Div, Rem, MulHigh, FromReal };

struct Operand {
    enum class Kind : std::uint8_t { None, InRegister, Immediate, Memory };

    Kind kind = Kind::None;
    Anchor anchor = Anchor::None;
    std::uint8_t scale = 1;
    std::uint32_t symbol = 0;
    Register base = {}; ///< The register itself, for that kind.
    Register index = {};
    std::int64_t value = 0; ///< The immediate or the displacement.

    Operand() = default;
    Operand(Register reg) : kind(Kind::InRegister), base(reg) {}

    bool is_register() const { return kind == Kind::InRegister; }
    bool is_immediate() const { return kind == Kind::Immediate; }
    bool is_memory() const { return kind == Kind::Memory; }
    bool is_number() const { return is_immediate() && anchor == Anchor::None; }
    bool operator==(const Operand&) const = default;

    Operand offset_by(std::int64_t bytes) const {
        Operand moved = *this;
        moved.value = ir::wrap(ir::Type::I32, value + bytes);
        return moved;
    }
};

inline Operand immediate(std::int64_t value, Anchor anchor = Anchor::None, std::size_t symbol = 0) {
    Operand operand;
    operand.kind = Operand::Kind::Immediate;
    operand.anchor = anchor;
    operand.symbol = symbol;
    operand.value = value;
    return operand;
}

inline Operand memory(Anchor anchor, std::size_t symbol, std::int64_t displacement = 0) {
    Operand operand = immediate(displacement, anchor, symbol);
    operand.kind = Operand::Kind::Memory;
    return operand;
}

inline Operand memory(Register base, std::int64_t displacement, Register index = {},
                      int scale = 1) {
    Operand operand = memory(Anchor::None, 0, displacement);
    operand.base = base;
    operand.index = index;
    operand.scale = scale;
    return operand;
}

constexpr bool fits_32_bits(std::int64_t value) {
    return value == ir::wrap(ir::Type::I32, value);
}

struct Instruction {
    Operation operation = Operation::Nothing;
    std::uint8_t size = 4; ///< Of its integer operands, in bytes.
    Condition condition = Condition::Equal;
    Position position = {};
    Operand first = {};
    Operand second = {};
    std::int64_t extra = 0; ///< See the table of operations.

    bool is(Operation wanted) const { return operation == wanted; }
    bool is_copy() const {
        return (is(Operation::Move) || is(Operation::MoveReal)) && first.is_register() &&
               second.is_register();
    }

    /// Calls `visit(reg, traits)` for each register named; `traits` has ReadsFirst, WritesFirst
    /// and MemoryFirst as they apply to that register.
    template <class Self, class Visitor>
    static void visit_registers(Self& self, Visitor visit) {
        const int traits = info(self.operation).traits;
        const auto visit_operand = [&](auto& operand, int as_register) {
            if (operand.base)
                visit(operand.base, operand.is_register() ? as_register : ReadsFirst);
            if (operand.index)
                visit(operand.index, ReadsFirst);
        };
        visit_operand(self.second, ReadsFirst | ((traits & MemorySecond) != 0 ? MemoryFirst : 0));
        visit_operand(self.first, traits & (Modifies | MemoryFirst));
    }
};

/// No edge leads from a block with two successors to one with several predecessors, so there is
/// always a place for the moves that an edge needs.
struct Block {
    std::vector<Instruction> instructions = {}; ///< The last is the only one that leaves.
    SmallList<BlockId> predecessors = {};
    SmallList<BlockId> successors = {}; ///< A branch takes the first if its condition holds.
    ir::BlockId source;                 ///< None for a block that stands on an edge of the IR.
    LoopId loop;                        ///< The innermost around it.
    float frequency = 0;                ///< A guess at how often it runs for each call.
    int alignment = 1;
};

/// The blocks from `first` to `last`.
struct Loop {
    LoopId parent;
    BlockId first;
    BlockId last;
};

struct RegisterInfo {
    Bank bank = Bank::General;
    std::uint8_t size = 4;
};

struct Function {
    const Target& target;
    IdVector<BlockId, Block> blocks = {};
    std::vector<BlockId> order = {}; ///< Of printing.
    IdVector<LoopId, Loop> loops = {};
    IdVector<Register, RegisterInfo> registers{physical_count};
    IdVector<SlotId, std::int64_t> slots = {}; ///< Their sizes.

    std::int64_t outgoing_bytes = 0; ///< At the bottom of the frame, for arguments of calls.
    bool makes_calls = false;
    bool has_frame_pointer = false; ///< It allocates, so the stack pointer moves.
    RegisterSet used_registers = 0;

    Block& operator[](BlockId block) { return blocks[block]; }
    const Block& operator[](BlockId block) const { return blocks[block]; }

    /// A copy of a whole register to or from another, or its slot.
    static Instruction move(RegisterInfo kind, const Operand& to, const Operand& from) {
        const Operation operation = kind.bank == Bank::Real ? Operation::MoveReal : Operation::Move;
        return {.operation = operation, .size = kind.size, .first = to, .second = from};
    }
};

/// This far below the stack pointer lies the runtime's guard, however much of the stack is in use.
inline constexpr std::int64_t distance_to_guard = ir::stack_bytes + (1 << 20);

inline constexpr BlockId entry_block{0};

} // namespace polyc::x86
