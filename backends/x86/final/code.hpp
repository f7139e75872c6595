// Final code: the processor's own instructions in their order, with every choice made. Whatever
// reads it, the printer or the encoder, needs to know nothing of the stages before.
#pragma once

#include "backends/x86/final/mnemonic.hpp"
#include "backends/x86/symbols.hpp"
#include "backends/x86/target.hpp"

#include <span>
#include <vector>

namespace polyc::x86 {

using LabelId = Id<struct LabelTag>;

struct FinalOperand {
    enum class Kind : std::uint8_t {
        InRegister, ///< `base`
        Immediate,  ///< `value`, or the address of `symbol`
        Memory,     ///< The bytes at `symbol + base + index * scale + value`; any may be absent.
        Label,      ///< `label()`, as the target of a jump
    };

    Kind kind = Kind::InRegister;
    /// The bytes that the instruction reads or writes here, which for `lea`'s address is 0. For a
    /// label it is the size of the jump's distance: 4, or 0 to take the least that reaches.
    std::uint8_t size = 0;
    std::uint8_t address_size = 0; ///< The bytes of `base` and `index` that form an address.
    std::uint8_t scale = 1;
    SymbolId symbol = {};
    Register base = {};
    Register index = {};
    std::int64_t value = 0;

    LabelId label() const { return LabelId(value); }
};

struct FinalInstruction {
    Mnemonic mnemonic = Mnemonic::Ud2;
    Condition condition = Condition::Equal; ///< Only `Family::Conditional` tests it.
    std::uint8_t operand_count = 0;
    /// AVX's form of an SSE instruction: its name starts with `v`, its registers may have 32 bytes,
    /// and it may read two operands besides the one that it writes.
    bool vex = false;
    Position position = {};
    /// The source variable whose slot the memory operand is in, if there is one.
    ir::NameId variable = {};
    std::array<FinalOperand, 4> all_operands = {}; ///< The destination comes first.

    std::span<const FinalOperand> operands() const { return {all_operands.data(), operand_count}; }
};

/// A run of instructions that jumps enter only at the top.
struct FinalBlock {
    LabelId label;         ///< None if no jump leads here.
    int alignment = 1;     ///< No-ops before the block make its address a multiple of this.
    std::size_t first = 0; ///< The index of the block's first instruction.
    std::size_t end = 0;   ///< The index after its last one.
};

/// Where a source variable lives, from the end of the prologue to the start of an epilogue.
struct FrameVariable {
    ir::NameId name;
    std::int64_t bytes = 0;
    FinalOperand address;
};

/// An instruction that can be a run-time error.
struct FaultSite {
    std::size_t instruction;
    ir::ValueId culprit; ///< The IR's instruction that the error is reported at.
};

struct FinalFunction {
    SymbolId symbol;
    Position position;
    int alignment = 1;
    std::size_t label_count = 0; ///< Every label's index is below this.
    std::vector<FinalBlock> blocks = {};
    std::vector<FinalInstruction> instructions = {};
    std::vector<FrameVariable> variables = {};
    std::vector<FaultSite> fault_sites = {};
    /// The instructions whose addresses are in the table of places, in order. The last entry is the
    /// end of the function.
    IdVector<PlaceId, std::size_t> places = {};

    std::span<const FinalInstruction> instructions_of(const FinalBlock& block) const {
        return {instructions.data() + block.first, block.end - block.first};
    }
};

} // namespace polyc::x86
