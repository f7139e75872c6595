// A peephole pass over the machine IR, once its registers are physical.
#include "backends/x86/stages.hpp"

namespace polyc::x86 {
namespace {

/// `mov a, b` and `add a, c` are `lea a, [b + c]`.
bool fuse_into_lea(const Instruction& copy, Instruction& sum) {
    if (!copy.is_copy())
        return false;
    const Operand& addend = sum.second;
    const bool subtracts =
        sum.is(Operation::Sub) && addend.is_number() && fits_32_bits(-addend.value);
    const bool adds = sum.is(Operation::Add) && (addend.is_number() || addend.is_register());
    if (!(adds || subtracts) || copy.first != sum.first || addend == sum.first ||
        copy.size < sum.size)
        return false;
    sum.operation = Operation::Lea;
    sum.second = memory(copy.second.base, subtracts ? -addend.value : addend.value, addend.base);
    return true;
}

/// Whether `earlier` has left the flags that `test` would, as far as a test for zero goes.
bool has_tested(const Instruction& earlier, const Instruction& test) {
    if (!test.is(Operation::Test))
        return false;
    // A shift by zero leaves the flags alone.
    const bool shifts =
        (earlier.is(Operation::Sar) || earlier.is(Operation::Shr)) && earlier.second.value != 0;
    const bool sets_zero_flag = earlier.is(Operation::Add) || earlier.is(Operation::Sub) ||
                                earlier.is(Operation::And) || earlier.is(Operation::Or) ||
                                earlier.is(Operation::Xor) || shifts;
    return sets_zero_flag && test.first == test.second && earlier.first == test.first &&
           earlier.size == test.size;
}

bool tests_equality(Condition condition) {
    return condition == Condition::Equal || condition == Condition::NotEqual;
}

void shorten(Instruction& instruction, bool flags_are_live) {
    if (!instruction.second.is_number() || instruction.second.value != 0 ||
        !instruction.first.is_register())
        return;
    if (instruction.is(Operation::Compare)) {
        instruction.operation = Operation::Test;
        instruction.second = instruction.first;
    } else if (instruction.is(Operation::Move) && !flags_are_live) {
        instruction.operation = Operation::Xor;
        instruction.size = 4;
        instruction.second = instruction.first;
    }
}

bool is_needless(const Instruction& instruction) {
    return instruction.is(Operation::Nothing) ||
           (instruction.first.base == instruction.second.base && instruction.is_copy());
}

bool is_comparison(const Instruction& instruction) {
    return instruction.is(Operation::Compare) || instruction.is(Operation::Test);
}

/// Whether an instruction leaves alone both the flags and what `comparison` has compared.
bool preserves(const Instruction& instruction, const Instruction& comparison) {
    const bool is_plain = instruction.is(Operation::Move) || instruction.is(Operation::MoveIf) ||
                          instruction.is(Operation::Lea);
    if (!is_plain)
        return instruction.is(Operation::Nothing);
    if (instruction.first.is_memory())
        return !comparison.first.is_memory() && !comparison.second.is_memory();
    const auto mentions = [&](const Operand& operand) {
        return operand.base == instruction.first.base || operand.index == instruction.first.base;
    };
    return !mentions(comparison.first) && !mentions(comparison.second);
}

/// Several selections on one condition each make the comparison. The first is enough.
void drop_repeated_comparisons(std::vector<Instruction>& code) {
    const Instruction* last = nullptr;
    for (Instruction& instruction : code) {
        if (!is_comparison(instruction)) {
            last = last != nullptr && preserves(instruction, *last) ? last : nullptr;
        } else if (last != nullptr && last->is(instruction.operation) &&
                   last->size == instruction.size && last->first == instruction.first &&
                   last->second == instruction.second) {
            instruction = {};
        } else {
            last = &instruction;
        }
    }
}

void peephole(std::vector<Instruction>& code) {
    const auto drop_needless = [&] {
        std::erase_if(code,
                      [](const Instruction& instruction) { return is_needless(instruction); });
    };
    drop_repeated_comparisons(code);
    drop_needless();

    // Flags never live from one block into another.
    bool flags_are_live = false;
    bool only_zero_flag = true;
    bool has_dropped = false;
    for (std::size_t at = code.size(); at-- > 0;) {
        Instruction& instruction = code[at];
        shorten(instruction, flags_are_live);
        if (at > 0 && !flags_are_live && fuse_into_lea(code[at - 1], instruction)) {
            code[at - 1] = {};
            has_dropped = true;
        } else if (at > 0 && only_zero_flag && has_tested(code[at - 1], instruction)) {
            instruction = {};
            has_dropped = true;
        }

        if (has(instruction.operation, SetsFlags)) {
            flags_are_live = false;
            only_zero_flag = true;
        }
        if (has(instruction.operation, ReadsFlags)) {
            flags_are_live = true;
            only_zero_flag &=
                tests_equality(instruction.condition) && !has(instruction.operation, SetsFlags);
        }
    }
    if (has_dropped)
        drop_needless();
}

} // namespace

void tidy(Function& function) {
    for (Block& block : function.blocks)
        peephole(block.instructions);
}

} // namespace polyc::x86
