// A function of the IR: typed three-address instructions in basic blocks.
//
// An instruction and the value that it defines are one thing, so the IR is always in SSA form.
// Source variables begin as slots that are loaded and stored; the `ssa` pass turns them into
// values. There are no use lists: a pass calls `replace` and `erase` as it goes and `sweep` once at
// the end.
#pragma once

#include "ir/opcode.hpp"
#include "ir/routine.hpp"
#include "ir/type.hpp"
#include "support/id.hpp"
#include "support/position.hpp"
#include "support/small_list.hpp"

#include <bit>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace polyc::ir {

using ValueId = Id<struct ValueTag>;
using BlockId = Id<struct BlockTag>;
using GlobalId = Id<struct GlobalTag>;
using FunctionId = Id<struct FunctionTag>;
using NameId = Id<struct NameTag>;
using InlinedCallId = Id<struct InlinedCallTag>;

struct Instruction {
    Opcode opcode = Opcode::Erased;
    Type type = Type::Void;    ///< The type of the result.
    Type element = Type::Void; ///< The type in memory, if the opcode has `HasElement`.
    Position position = {};
    BlockId block = {}; ///< The block that it stands in. A leaf stands in none.
    NameId name = {};   ///< The source variable that it holds. A `bound` names its array.
    SmallList<ValueId> operands = {};
    std::int64_t immediate = 0; ///< The table in opcode.hpp says what this holds.

    bool is(Opcode wanted) const { return opcode == wanted; }
    double real() const { return std::bit_cast<double>(immediate); }
    GlobalId global() const { return GlobalId(immediate); }
    FunctionId function() const { return FunctionId(immediate); }
    Routine routine() const { return static_cast<Routine>(immediate); }

    // Only leaves need the upper half of `immediate`. Other instructions keep these there.
    /// The inlined call that brought the instruction into its function, if one did.
    InlinedCallId inlined_call() const { return InlinedCallId((immediate >> 32) - 1); }
    void set_inlined_call(InlinedCallId call) {
        immediate = std::int64_t{call.index + 1} << 32 | (immediate & UINT32_MAX);
    }
};

/// A call that a pass replaced with the callee's body. A run-time error still lists it.
struct InlinedCall {
    std::string callee;       ///< The callee's name in the source.
    Position position;        ///< Where the call was.
    InlinedCallId within;     ///< The inlined call whose body made this one, if any.
    Position definition = {}; ///< The callee's position.
};

/// A store that a pass dropped or put off, so that memory no longer always holds what the source
/// says. A store through a pointer has neither member.
struct LostStore {
    GlobalId global = {}; ///< The global that it was to.
    Position local = {};  ///< The position of the slot or the `allocate` that it was to.

    auto operator<=>(const LostStore&) const = default;
};

struct Block {
    std::vector<ValueId> instructions; ///< Phis come first, and one terminator last.
    SmallList<BlockId> predecessors;   ///< Each is listed once. Phi operands follow this order.
    SmallList<BlockId> successors;

    ValueId terminator() const { return instructions.back(); }
};

enum class Linkage : std::uint8_t {
    Private,  ///< Defined here, and all its uses are here.
    Public,   ///< Defined here, and other modules may use it.
    External, ///< Defined elsewhere.
};

/// What functions and globals have in common.
struct Symbol {
    std::string name;        ///< Unique in its module.
    std::string source_name; ///< What the programmer calls it, for messages.
    Linkage linkage = Linkage::Private;
    Position position = {};
};

/// The entry block has no predecessors, and between passes every block is reachable from it.
inline constexpr BlockId entry_block{0};

class Function : public Symbol {
public:
    Type result = Type::Void;
    std::vector<ValueId> parameters;
    std::vector<ValueId> slots;
    /// Every value, including those that passes have dropped. Adding one invalidates references
    /// to the others.
    IdVector<ValueId, Instruction> values;
    /// The blocks are in the order in which they are printed. An external function has none.
    IdVector<BlockId, Block> blocks;
    IdVector<InlinedCallId, InlinedCall> inlined_calls;
    /// Tells a debugger which variables not to show. Nothing is noted unless there is a list.
    std::optional<std::vector<LostStore>> lost_stores;

    Instruction& operator[](ValueId value) { return values[value]; }
    const Instruction& operator[](ValueId value) const { return values[value]; }
    Block& operator[](BlockId block) { return blocks[block]; }
    const Block& operator[](BlockId block) const { return blocks[block]; }

    // Leaves. Equal constants and addresses are the same value.
    ValueId add_parameter(Type type, NameId source = {}, Position at = {});
    ValueId add_slot(Type element, std::int64_t count, NameId source = {}, Position at = {});
    /// `bits` is an integer, which is wrapped to its type, or the bits of a real, or 0 for null.
    ValueId constant(Type type, std::int64_t bits);
    ValueId real(double value) { return constant(Type::F64, std::bit_cast<std::int64_t>(value)); }
    ValueId address_of(GlobalId global) { return leaf(Opcode::Global, Type::Ptr, global.index); }
    ValueId address_of(FunctionId callee) {
        return leaf(Opcode::Function, Type::Ptr, callee.index);
    }

    // Queries.
    std::optional<std::int64_t> integer_constant(ValueId value) const {
        const Instruction& instruction = values[value];
        if (instruction.is(Opcode::Constant) && is_integer(instruction.type))
            return instruction.immediate;
        return std::nullopt;
    }
    /// The function that a call names, or none if it goes through a pointer.
    FunctionId direct_callee(const Instruction& call) const {
        const Instruction& callee = values[call.operands[0]];
        return callee.is(Opcode::Function) ? callee.function() : FunctionId();
    }
    /// Whether the instruction can be a run-time error, as far as its constant operands tell.
    bool may_trap(const Instruction& instruction) const;
    /// Whether the instruction must run even if nothing uses its value.
    bool has_effect(const Instruction& instruction) const {
        return has(instruction.opcode, Writes | Terminator) || may_trap(instruction);
    }
    std::span<const ValueId> phis(BlockId block) const;
    std::size_t instruction_count() const;
    IdVector<ValueId, std::uint32_t> count_uses() const;

    // Editing instructions.
    ValueId append(BlockId block, Instruction instruction);
    ValueId insert_before_terminator(BlockId block, Instruction instruction);
    /// Makes an instruction a `Copy` of `by`, which takes its name if it has none.
    void replace(ValueId value, ValueId by);
    /// Makes an instruction or a slot `Erased`. No use of it may outlive the next sweep.
    void erase(ValueId value);
    /// Call this before giving a store another address. `erase` calls it by itself.
    void note_lost_store(ValueId store);
    /// The value that `value` stands for, through any copies.
    ValueId resolve(ValueId value) const {
        while (values[value].is(Opcode::Copy))
            value = values[value].operands[0];
        return value;
    }
    /// Points every operand past the copies, and drops those and what was erased.
    void sweep();

    // Editing the control-flow graph.
    BlockId add_block() { return blocks.add({}); }
    /// The caller gives each phi of `to` its new operand.
    void add_edge(BlockId from, BlockId to);
    /// Also drops the phi operands. The caller mends the terminator of `from`.
    void remove_edge(BlockId from, BlockId to);
    /// Puts a new block that only jumps on the edge, and returns it.
    BlockId split_edge(BlockId from, BlockId to);
    /// Renumbers the blocks to follow `order`, which starts with the entry. The rest must be
    /// unreachable, and are dropped.
    void reorder_blocks(std::span<const BlockId> order);
    /// Returns whether it removed any. The blocks that stay are renumbered.
    bool remove_unreachable_blocks();

private:
    ValueId leaf(Opcode opcode, Type type, std::int64_t immediate);
    ValueId& leaf_bucket(Opcode opcode, Type type, std::int64_t immediate);
    void remove_predecessor(BlockId block, std::size_t index);

    std::vector<ValueId> leaves_; ///< A hash set of constants and addresses, by open addressing.
    std::size_t leaf_count_ = 0;
};

} // namespace polyc::ir
