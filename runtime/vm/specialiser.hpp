// Turns instructions into operations, by running them on a stack of operands rather than values.
#pragma once

#include "runtime/vm/operation_writer.hpp"
#include "runtime/vm/program.hpp"

#include <map>
#include <optional>
#include <unordered_map>

namespace polyc::vm {

class Specialiser {
public:
    Specialiser(const Program& program, Context context, FastCode& fast_code)
        : program_(program), fp_(context.fp), fast_code_(fast_code), stack_(fast_code) {}

    void specialise(std::int32_t pc, std::int32_t depth);

private:
    /// The start of a block, with the depth of the frame there.
    struct Target {
        std::int32_t pc;
        std::int32_t depth;
    };
    /// A block that has been specialised.
    struct Block {
        std::int32_t depth;     ///< The depth of the frame that its code was made for.
        std::int32_t operation; ///< The index of its first operation.
    };

    // specialiser.cpp: blocks and the jumps between them. Here and below, a function returns
    // false if control cannot go on from its operations to the next instruction.
    void specialise_run(Target start);
    bool specialise_instruction(const Instruction& instruction);
    bool leave();
    bool step(int pops, int pushes);
    bool jump(std::int32_t target);
    bool call();
    bool branch_or_compare(int orders, Tag type, int operands);
    void emit_jump(const Operation& operation, Target target);
    void link();
    /// The next instruction, if it can be merged with this one. Null if a jump may lead to it.
    const Instruction* following() const;

    // selection.cpp: the choice of operation for what computes, loads and stores.
    bool specialise_data(const Instruction& instruction);
    bool rearrange(const Instruction& instruction);
    bool push_zeros(std::int64_t count);
    bool push_variable(const Instruction& instruction);
    bool store_variable(const Instruction& instruction);
    bool arithmetic(Kind kind, Tag type, bool commutes);
    bool divide(Kind kind, bool is_long);
    bool advance_address(std::int64_t size);
    bool load(Unit unit, std::optional<std::int64_t> offset);
    bool store(Unit unit, std::optional<std::int64_t> offset);
    Operation address(Kind family, Unit unit, int base, std::optional<std::int64_t> offset);
    /// Takes the right operand as a constant where it is one of this type.
    Operation with_operands(Kind family, Tag type, int left, int right);
    bool is_constant(int operand, Tag type) const;
    /// Emits an operation that replaces `pops` operands by one, or stores it if that comes next.
    bool give(Operation operation, int pops);
    /// The cell of the frame that a `pushl`, a `storeg` or the like names. Nothing unless that is
    /// known now, and is under `depth`.
    std::optional<std::int32_t> named_cell(const Instruction& instruction, std::int32_t depth);

    const Program& program_;
    std::int32_t fp_; ///< As `Context::fp`.
    FastCode& fast_code_;
    OperationWriter stack_;
    std::int32_t pc_ = 0;    ///< The index of the next instruction to specialise.
    std::int32_t below_ = 0; ///< How many cells under `fp` the operations so far may touch.
    /// The blocks that are still to do: the first instruction of each, and the depth there.
    std::map<std::int32_t, std::int32_t> wanted_;
    std::unordered_map<std::int32_t, Block> blocks_;   ///< The key is the first instruction.
    std::unordered_map<std::int32_t, Target> targets_; ///< Where each jumping operation leads.
};

} // namespace polyc::vm
