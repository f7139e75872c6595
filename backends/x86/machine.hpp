// The machine IR: x86 instructions in two-address form, on virtual registers until allocation.
#pragma once

#include "backends/x86/operation.hpp"
#include "backends/x86/symbols.hpp"
#include "ir/function.hpp"

#include <vector>

namespace polyc::x86 {

using BlockId = Id<struct BlockTag>;
using LoopId = Id<struct LoopTag>;
using SlotId = Id<struct SlotTag>;

/// What an address or an immediate is counted from.
enum class Anchor : std::uint8_t {
    None,
    Symbol,
    // The rest lie in the frame, and get their addresses when that is laid out.
    Slot,
    Argument,   ///< The first of the arguments that the caller put on the stack.
    Allocation, ///< The memory that the latest `allocate` took from the stack.
};

/// A register, an immediate `anchor + value`, or memory at `anchor + base + index * scale + value`.
struct Operand {
    enum class Kind : std::uint8_t { None, InRegister, Immediate, Memory };

    Kind kind = Kind::None;
    Anchor anchor = Anchor::None;
    std::uint8_t scale = 1;
    std::uint32_t anchor_id = 0; ///< Which symbol or slot the anchor is.
    Register base = {};          ///< An `InRegister` operand keeps its register here too.
    Register index = {};
    std::int64_t value = 0; ///< The immediate or the displacement.

    Operand() = default;
    Operand(Register reg) : kind(Kind::InRegister), base(reg) {}

    SymbolId symbol() const { return SymbolId(anchor_id); }
    SlotId slot() const { return SlotId(anchor_id); }

    bool is_none() const { return kind == Kind::None; }
    bool is_register() const { return kind == Kind::InRegister; }
    bool is_immediate() const { return kind == Kind::Immediate; }
    bool is_memory() const { return kind == Kind::Memory; }
    bool is_number() const { return is_immediate() && anchor == Anchor::None; }
    bool is_in_frame() const { return anchor >= Anchor::Slot; }
    bool operator==(const Operand&) const = default;

    Operand offset_by(std::int64_t bytes) const {
        Operand moved = *this;
        moved.value = ir::wrap(ir::Type::I32, value + bytes);
        return moved;
    }
};

inline Operand immediate(std::int64_t value) {
    Operand operand;
    operand.kind = Operand::Kind::Immediate;
    operand.value = value;
    return operand;
}

/// The address of a symbol.
inline Operand immediate(SymbolId symbol) {
    Operand operand = immediate(0);
    operand.anchor = Anchor::Symbol;
    operand.anchor_id = symbol.index;
    return operand;
}

inline Operand memory(Anchor anchor, std::uint32_t anchor_id = 0) {
    Operand operand;
    operand.kind = Operand::Kind::Memory;
    operand.anchor = anchor;
    operand.anchor_id = anchor_id;
    return operand;
}

inline Operand memory(SymbolId symbol) {
    return memory(Anchor::Symbol, symbol.index);
}

inline Operand memory(SlotId slot) {
    return memory(Anchor::Slot, slot.index);
}

inline Operand memory(Register base, std::int64_t displacement, Register index = {},
                      int scale = 1) {
    Operand operand = memory(Anchor::None);
    operand.base = base;
    operand.index = index;
    operand.scale = scale;
    operand.value = displacement;
    return operand;
}

constexpr bool fits_32_bits(std::int64_t value) {
    return value == ir::wrap(ir::Type::I32, value);
}

struct Instruction {
    Operation operation = Operation::Nothing;
    std::uint8_t size = 4; ///< The bytes in each operand, unless the operation fixes that.
    Condition condition = Condition::Equal; ///< What a conditional operation tests.
    Mnemonic mnemonic = Mnemonic::Ud2;      ///< What a `Named` operation becomes.
    Position position = {};
    Operand first = {};
    Operand second = {};
    std::int32_t extra = 0; ///< A third operand or a set of registers: see operation.hpp.
    /// If this instruction can fail, the IR's instruction that the error is reported at.
    ir::ValueId culprit = {};

    bool is(Operation wanted) const { return operation == wanted; }
    bool is_copy() const {
        return (is(Operation::Move) || is(Operation::MoveReal)) && first.is_register() &&
               second.is_register();
    }

    /// Calls `visit(reg, traits)` for each register in the operands. `traits` describes the
    /// register as if it were the first operand: with ReadsFirst, WritesFirst and MemoryFirst.
    template <class Self, class Visitor>
    static void visit_registers(Self& self, Visitor visit) {
        const int traits = info(self.operation).traits;
        if (self.second.base) {
            const bool may_be_memory = self.second.is_register() && (traits & MemorySecond) != 0;
            visit(self.second.base, ReadsFirst | (may_be_memory ? MemoryFirst : 0));
        }
        if (self.second.index)
            visit(self.second.index, ReadsFirst);
        if (self.first.base)
            visit(self.first.base,
                  self.first.is_register() ? traits & (Modifies | MemoryFirst) : ReadsFirst);
        if (self.first.index)
            visit(self.first.index, ReadsFirst);
    }
};

/// No edge leads from a block with two successors to one with several predecessors, so there is
/// always a place for the moves that an edge needs.
struct Block {
    std::vector<Instruction> instructions = {}; ///< Only the last one leaves the block.
    SmallList<BlockId> predecessors = {};
    SmallList<BlockId> successors = {}; ///< A branch takes the first if its condition holds.
    ir::BlockId source;                 ///< The IR's block. None if this one was put on an edge.
    LoopId loop;                        ///< The innermost loop that holds the block, if any.
    float frequency = 0;                ///< A guess at how often the block runs in one call.
    int alignment = 1;                  ///< The block's address must be a multiple of this.
};

/// A loop holds all the blocks from `first`, which is its header, to `last`.
struct Loop {
    LoopId parent; ///< The loop just around this one, if any.
    BlockId first;
    BlockId last;
};

/// What a virtual register needs of the physical register or the slot that holds it.
struct RegisterInfo {
    Bank bank = Bank::General;
    std::uint8_t size = 4;       ///< The value's size in bytes.
    bool crosses_blocks = false; ///< One block may write the register and another read it.
};

/// An address in the frame: the stack pointer or the frame pointer, plus an offset.
struct FramePlace {
    Register base = {};
    std::int64_t offset = 0;
};

/// A part of the frame that holds a variable of the source, or a value that found no register.
struct Slot {
    std::int64_t bytes = 0;
    ir::NameId variable = {}; ///< The source's name for the slot, if it has one.
    ir::ValueId source = {};  ///< The IR's slot, if this is one.
    FramePlace place = {};    ///< Frame layout fills this in.
};

/// What a run-time error must know of a frame to find the caller's. runtime/native/places.hpp
/// describes both members.
struct FrameShape {
    std::int32_t frame_bytes = 0;
    std::int32_t saved_bp = 0;
};

struct Function {
    const Target& target;
    IdVector<BlockId, Block> blocks = {};
    std::vector<BlockId> order = {}; ///< The blocks in the order that they have in final code.
    IdVector<LoopId, Loop> loops = {};
    IdVector<Register, RegisterInfo> registers{physical_count};
    IdVector<SlotId, Slot> slots = {};

    /// The room at the bottom of the frame where calls find their arguments.
    std::int64_t outgoing_bytes = 0;
    bool makes_calls = false;
    bool has_frame_pointer = false; ///< For `allocate`, which moves the stack pointer, or for gdb.
    RegisterSet used_registers = 0; ///< The physical registers that the code reads or writes.
    FramePlace arguments = {};      ///< Where `Anchor::Argument` is, once the frame is laid out.
    FramePlace allocation = {};     ///< Where `Anchor::Allocation` is, likewise.
    FrameShape frame = {};
    /// On i386, the slot from which a `Check` of eight bytes takes the upper half of its index.
    SlotId upper_index = {};

    Block& operator[](BlockId block) { return blocks[block]; }
    const Block& operator[](BlockId block) const { return blocks[block]; }

    /// Where the anchor of an operand in the frame is.
    FramePlace place_of(const Operand& operand) const {
        if (operand.anchor == Anchor::Slot)
            return slots[operand.slot()].place;
        return operand.anchor == Anchor::Argument ? arguments : allocation;
    }

    /// The instruction that copies a whole value between two registers, or a register and a slot.
    static Instruction move(RegisterInfo kind, const Operand& to, const Operand& from) {
        const Operation operation = kind.bank == Bank::Real ? Operation::MoveReal : Operation::Move;
        return {.operation = operation, .size = kind.size, .first = to, .second = from};
    }
};

/// This far below the stack pointer lies the runtime's guard, however much of the stack is in use.
inline constexpr std::int64_t distance_to_guard = ir::stack_bytes + (1 << 20);

inline constexpr BlockId entry_block{0};

} // namespace polyc::x86
