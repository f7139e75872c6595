// Instruction selection: covers the IR with x86 instructions by maximal munch.
//
// It walks backwards, so every use of a value is seen before its definition. A user may fold an
// operand into itself, as an address, a memory operand or a condition, or it may demand the
// operand in a register. An instruction that nobody demanded, and that has no effect, is skipped.
#pragma once

#include "backends/x86/context.hpp"
#include "backends/x86/machine.hpp"
#include "ir/access.hpp"

namespace polyc::x86 {

using ir::Opcode;
using ir::Type;
using ir::ValueId;

class Selector {
public:
    Selector(ModuleContext& context, ir::FunctionId source, Function& function);
    void run();

private:
    friend class VectorSelector;

    // control.cpp
    void survey();
    void select_block(BlockId block);
    void select(ValueId value);
    void select_branch(ValueId condition);
    void copy_phis(ir::BlockId from, ir::BlockId to);

    // faults.cpp
    void select_check(ValueId value);
    Operand fold_load(ValueId load);
    void blame(ValueId value, std::size_t first);

    // operands.cpp
    Register new_register(Type type, bool crosses_blocks = false);
    // Each of these four gives the value in the cheapest form that its name allows.
    Register in_register(ValueId value);
    Operand register_or_memory(ValueId value);
    Operand register_or_immediate(ValueId value);
    Operand any_operand(ValueId value);
    /// Gives no operand if the value cannot be an immediate.
    Operand as_immediate(ValueId value) const;
    Operand real_constant(double number);
    Register in_byte_register(Register reg);
    void move(Type type, const Operand& to, const Operand& from);
    void move_into(Register to, ValueId value);
    /// Puts `left` in the register of `result`, for a two-address instruction to modify.
    /// Ask for the other operand first, since this may take over the register of `left`.
    Register starting_from(ValueId result, ValueId left);
    /// Has `left` computed straight into the register of `result`, if nothing later needs it.
    void share_register(ValueId result, ValueId left);
    bool is_better_start(ValueId result, ValueId candidate, ValueId other) const;
    bool is_in_current_loop(ValueId value) const;

    // memory.cpp
    Operand address_of(ValueId pointer, bool is_root = false);
    std::pair<ValueId, std::int64_t> split_offset(ValueId index) const;
    void select_load(ValueId value);
    void select_store(ValueId pointer, ValueId value);
    bool select_update(ValueId pointer, ValueId value);
    void select_clear(ValueId value);
    void select_allocate(ValueId value);

    // arithmetic.cpp
    void select_arithmetic(ValueId value);
    void select_two_address(Operation operation, ValueId value);
    bool select_lea(ValueId value);
    bool select_short_multiply(Register result, ValueId value, std::int64_t factor);
    bool select_constant_multiply(ValueId value);
    void select_multiply_high(ValueId result, ValueId product, int shift);
    void select_division(ValueId value);
    /// The other half of a quotient and a remainder, if it stands `distance` after `value`.
    ValueId partner_of(ValueId value, std::ptrdiff_t distance) const;
    void select_negation(ValueId value);
    void select_difference(ValueId value);

    // conversions.cpp
    void select_conversion(ValueId value);
    void convert_to_real(Register result, int size, const Operand& integer);
    void select_from_real(ValueId value);

    // conditions.cpp
    /// Sets the flags, and gives the condition under which `value` is not zero.
    Condition set_flags(ValueId value, bool for_branch);
    Condition compare(ValueId comparison);
    Condition compare_reals(Opcode opcode, ValueId left, ValueId right);
    void select_comparison(ValueId value);
    void select_selection(ValueId value);

    // calls.cpp
    void receive_parameters();
    void select_call(ValueId value);
    void call(const Operand& callee, const Convention& convention,
              std::span<const ValueId> arguments, ValueId result);
    void call_helper(Helper helper, ValueId value);
    void receive_result(const Convention& convention, ValueId result);
    void select_return(ValueId value);
    Operand x87_slot();

    // pairs.cpp: on i386 an i64 is held in two registers with adjacent numbers.
    bool is_pair(Type type) const { return type == Type::I64 && target_.word == 4; }
    static Operand low(const Operand& pair);
    static Operand high(const Operand& pair);
    void select_pair_arithmetic(ValueId value);
    void select_pair_multiply(ValueId value);
    void select_pair_to_real(ValueId value);
    void select_pair_shift(ValueId value);
    Condition compare_pairs(Opcode opcode, ValueId left, ValueId right);

    // The helpers that run most often are here, where the compiler can inline them.
    [[gnu::always_inline]] Instruction&
    emit(Operation operation, int size, const Operand& first = {}, const Operand& second = {}) {
        Instruction& added = append_blank(code_);
        added.position = position_;
        added.operation = operation;
        added.size = size;
        added.first = first;
        added.second = second;
        return added;
    }
    /// Gives the register of an instruction's result or a parameter, and so demands that value.
    Register register_of(ValueId value) {
        Register& reg = registers_[value];
        if (!reg)
            reg = new_register(type_of(value), !is_defined_here(value));
        return reg;
    }
    /// Whether the current block writes the register of `value`.
    bool is_defined_here(ValueId value) const {
        const ir::Instruction& definition = source_[value];
        if (definition.is(Opcode::Parameter))
            return block_ == entry_block;
        return definition.block == function_[block_].source && !definition.is(Opcode::Phi);
    }
    /// Whether the current instruction is the last to use `value`. All later uses have been seen,
    /// so that holds for a value of this block that nobody has demanded.
    bool dies_here(ValueId value) const {
        return !registers_[value] && source_[value].block == source_[current_].block &&
               !source_[value].is(Opcode::Phi);
    }
    /// Whether `value` has this opcode, is in this block, and has no use but the current one.
    bool is_foldable(ValueId value, Opcode opcode) const {
        return source_[value].is(opcode) && use_counts_[value] == 1 && dies_here(value);
    }
    bool is_foldable_load(ValueId value) const {
        return is_foldable(value, Opcode::Load) && epochs_[value] == epochs_[current_] &&
               type_of(value) != Type::I8;
    }
    /// A quick test, which is false for most instructions that cannot be a run-time error.
    bool may_fail(const ir::Instruction& instruction) const {
        if (ir::is_access(instruction))
            return !source_[instruction.operands[0]].is(Opcode::Slot);
        return has(instruction.opcode, ir::Reads | ir::Writes) ||
               instruction.is(Opcode::Overflow) ||
               (has(instruction.opcode, ir::Traps) && source_.may_trap(instruction));
    }
    Type type_of(ValueId value) const { return source_[value].type; }
    ValueId operand(ValueId value, std::size_t at) const { return source_[value].operands[at]; }
    /// The bytes of one register of this type. An i8 is held sign-extended.
    int size_of(Type type) const {
        if (is_vector(type))
            return std::max(16, ir::size_of(type));
        return type == Type::F64 ? 8 : type == Type::I64 ? target_.word : 4;
    }

    const ModuleContext& context_;
    SymbolTable& symbols_;
    const Target& target_;
    const ir::Function& source_;
    const Convention& convention_;
    Function& function_;

    IdVector<ValueId, Register> registers_; ///< A value has none until a user demands it.
    IdVector<ValueId, std::uint32_t> use_counts_;
    /// Two instructions have the same epoch if they are in one block and nothing between them
    /// writes to memory. Only then can a load move down into its user.
    IdVector<ValueId, std::uint32_t> epochs_;
    IdVector<ValueId, SlotId> slots_;     ///< Our slot for each of the IR's.
    IdVector<ir::BlockId, LoopId> loops_; ///< The innermost loop around each block.
    SlotId x87_slot_;

    // The block and the IR instruction that are being selected.
    BlockId block_;
    ValueId current_;
    std::size_t index_ = 0; ///< Where `current_` stands among the instructions of its block.
    Position position_;
    /// The block's code so far, as a group of instructions for each of the IR's. Each group is in
    /// its true order, but the block's last group comes first.
    std::vector<Instruction> code_;
    /// The loads that the current instruction has taken in as operands, if they can fail.
    std::vector<std::pair<Operand, ValueId>> folded_loads_;
    std::vector<std::size_t> group_starts_; ///< The index in `code_` at which each group starts.
};

} // namespace polyc::x86
