// The register allocator of -O0: one pass backwards over each block, with no analysis before it.
//
// Going backwards, a value is first met at its last use, where it takes a free register, and it
// gives that back at its definition. A value that loses its register on the way is loaded there
// from a slot, and stored when its definition is reached. Between blocks, all values are in slots.
#include "backends/x86/stages.hpp"

#include <algorithm>

namespace polyc::x86 {
namespace {

/// Where a virtual register's value is, just before the latest instruction that was handled.
struct Whereabouts {
    Register physical = {};
    Register hint = {}; ///< The register in which a parameter arrives.
    SlotId slot = {};
    bool needs_store = false; ///< Later code in the block loads the value from its slot.
};

class LocalAllocator {
public:
    explicit LocalAllocator(Function& function)
        : function_(function), target_(function.target), values_(function.registers.size()),
          preferred_(target_.caller_saved() & ~set_of(ax, dx)) {}

    void run() {
        for (const Instruction& instruction : function_[entry_block].instructions) {
            if (!instruction.is_copy() || !is_physical(instruction.second.base))
                break;
            values_[instruction.first.base].hint = instruction.second.base;
        }
        for (Block& block : function_.blocks)
            allocate_block(block.instructions);
    }

private:
    void allocate_block(std::vector<Instruction>& code) {
        reserved_ = 0;
        for (next_ = code.size(); next_ > 0; --next_)
            allocate(code[next_ - 1]);
        while (occupied_ != 0)
            evict(first_of(occupied_));
        if (!moves_.empty())
            insert_moves(code);
    }

    /// An instruction reads before it writes, so here its writes come first.
    void allocate(Instruction& instruction) {
        const int traits = instruction.first.is_register() ? info(instruction.operation).traits : 0;
        Register& first = instruction.first.base;
        const int access = is_physical(first) ? 0 : traits & Modifies;
        const bool is_copy = instruction.is_copy();

        locked_ = 0;
        if (access == WritesFirst)
            release(std::exchange(first, define(first)));
        else if (is_physical(first))
            claim((traits & WritesFirst) != 0 ? set_of(first) : 0,
                  (traits & ReadsFirst) != 0 ? set_of(first) : 0);
        claim_named_registers(instruction);
        if (access == Modifies)
            define(first);

        // If the source of a copy can have the destination's register, the copy goes.
        const Register hint = is_copy ? first : Register();
        Instruction::visit_registers(instruction, [&](Register& reg, int /*traits*/) {
            if (!is_physical(reg))
                reg = hold(reg, hint);
        });
        if (is_copy && first == instruction.second.base)
            instruction.operation = Operation::Nothing;
    }

    /// Those that the operation itself uses, and one that is its second operand.
    void claim_named_registers(const Instruction& instruction) {
        RegisterSet writes = info(instruction.operation).writes;
        RegisterSet reads = info(instruction.operation).reads;
        if (instruction.is(Operation::Call) || instruction.is(Operation::Return)) {
            writes = target_.caller_saved();
            reads = instruction.extra;
        }
        if (is_physical(instruction.second.base))
            reads |= set_of(instruction.second.base);
        if ((writes | reads) != 0)
            claim(writes, reads);
    }

    /// Empties physical registers that the current instruction uses by their own names.
    void claim(RegisterSet writes, RegisterSet reads) {
        while (const RegisterSet taken = (writes | reads) & occupied_)
            evict(first_of(taken));
        reserved_ = (reserved_ & ~writes) | reads;
        function_.used_registers |= writes;
    }

    /// Gives the register that the instruction is to write, and stores that if it must.
    Register define(Register reg) {
        const Register physical = hold(reg, {});
        function_.used_registers |= set_of(physical);
        if (std::exchange(values_[reg].needs_store, false) ||
            function_.registers[reg].crosses_blocks)
            add_move(reg, slot_of(reg), physical);
        return physical;
    }

    /// Before its definition, a value needs neither its register nor its slot.
    void release(Register reg) {
        Whereabouts& value = values_[reg];
        occupied_ &= ~set_of(std::exchange(value.physical, {}));
        locked_ = 0;
        if (value.slot && !function_.registers[reg].crosses_blocks)
            spare_slots_.push_back(std::exchange(value.slot, {}));
    }

    /// Has the value in a register at the current instruction, and gives that register.
    [[gnu::always_inline]] Register hold(Register reg, Register hint) {
        Whereabouts& value = values_[reg];
        if (!value.physical) {
            value.physical = choose(function_.registers[reg].bank, value.hint ? value.hint : hint);
            occupants_[value.physical.index] = reg;
            occupied_ |= set_of(value.physical);
        }
        locked_ |= set_of(value.physical);
        return value.physical;
    }

    Register choose(Bank bank, Register hint) {
        // `bp` is left alone, in case the frame needs it.
        const RegisterSet allowed =
            target_.registers_of(bank) & ~(reserved_ | locked_ | set_of(bp));
        const RegisterSet free = allowed & ~occupied_;
        if (hint && (free & set_of(hint)) != 0)
            return hint;
        if ((free & preferred_) != 0)
            return first_of(free & preferred_);
        if (free != 0)
            return first_of(free);
        evict(first_of(allowed));
        return first_of(allowed);
    }

    [[gnu::noinline]] void evict(Register physical) {
        const Register reg = occupants_[physical.index];
        add_move(reg, physical, slot_of(reg));
        function_.used_registers |= set_of(physical);
        values_[reg].physical = {};
        values_[reg].needs_store = true;
        occupied_ &= ~set_of(physical);
    }

    [[gnu::noinline]] Operand slot_of(Register reg) {
        Whereabouts& value = values_[reg];
        const RegisterInfo kind = function_.registers[reg];
        if (!value.slot && !kind.crosses_blocks && !spare_slots_.empty() &&
            function_.slots[spare_slots_.back()].bytes >= kind.size) {
            value.slot = spare_slots_.back();
            spare_slots_.pop_back();
        }
        if (!value.slot)
            value.slot = function_.slots.add({kind.size});
        return memory(value.slot);
    }

    /// Adds a load or a store just after the current instruction.
    [[gnu::noinline]] void add_move(Register reg, const Operand& to, const Operand& from) {
        moves_.emplace_back(next_, Function::move(function_.registers[reg], to, from));
    }

    void insert_moves(std::vector<Instruction>& code) {
        std::size_t end = code.size();
        code.resize(code.size() + moves_.size());
        auto out = code.end();
        for (auto& [before, move] : moves_) {
            out = std::move_backward(code.begin() + before, code.begin() + end, out);
            end = before;
            move.position = before > 0 ? code[before - 1].position : out->position;
            *--out = move;
        }
        moves_.clear();
    }

    Function& function_;
    const Target& target_;
    IdVector<Register, Whereabouts> values_;
    /// A call destroys these, so they need no saving. Divisions and results want `ax` and `dx`.
    const RegisterSet preferred_;
    std::array<Register, physical_count> occupants_ = {};
    RegisterSet occupied_ = 0; ///< The physical registers that hold a virtual one.
    RegisterSet reserved_ = 0; ///< Those that a later instruction reads by their own names.
    RegisterSet locked_ = 0;   ///< Those that hold the operands of the current instruction.
    std::size_t next_ = 0;     ///< The index of the instruction after the current one.
    /// The block's loads and stores, the last first, each with the index that it goes before.
    std::vector<std::pair<std::size_t, Instruction>> moves_;
    std::vector<SlotId> spare_slots_; ///< Those of values that lived within one block.
};

} // namespace

void allocate_registers_locally(Function& function) {
    LocalAllocator(function).run();
}

} // namespace polyc::x86
