// Turns instructions into operations, by running them on a stack of operands rather than values.
#pragma once

#include "runtime/vm/assembler.hpp"
#include "runtime/vm/program.hpp"

#include <map>
#include <optional>
#include <unordered_map>

namespace polyc::vm {

class Translator {
public:
    Translator(const Program& program, Context context, Translation& translation)
        : program_(program), fp_(context.fp), translation_(translation), stack_(translation) {}

    void translate(std::int32_t pc, std::int32_t depth);

private:
    /// The start of a block, with the depth of the frame there.
    struct Target {
        std::int32_t pc;
        std::int32_t depth;
    };
    struct Block {
        std::int32_t depth;
        std::int32_t operation;
    };

    // translator.cpp: blocks and the jumps between them. False means that control does not go on.
    void translate_run(Target start);
    bool translate_instruction(const Instruction& instruction);
    bool leave();
    bool step(int pops, int pushes);
    bool jump(std::int32_t target);
    bool call();
    bool branch_or_compare(int orders, Tag type, int operands);
    void emit_jump(const Operation& operation, Target target);
    void link();
    /// The next instruction, if it can be reached only from this one.
    const Instruction* following() const;

    // selection.cpp: the choice of operation for what computes, loads and stores.
    bool translate_data(const Instruction& instruction);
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
    /// The cell that an instruction names, if it is sure to be under `depth`.
    std::optional<std::int32_t> named_cell(const Instruction& instruction, std::int32_t depth);

    const Program& program_;
    std::int32_t fp_;
    Translation& translation_;
    Assembler stack_;
    std::int32_t pc_ = 0; ///< Of the next instruction.
    std::int32_t below_ = 0;
    std::map<std::int32_t, std::int32_t> wanted_; ///< The depth at blocks that jumps lead to.
    std::unordered_map<std::int32_t, Block> blocks_;
    std::unordered_map<std::int32_t, Target> targets_; ///< Of each operation that jumps.
};

} // namespace polyc::vm
