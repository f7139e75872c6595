// Call frame information: the rules by which a debugger finds the caller's frame and registers
// from any instruction. They follow from what the instructions do to `sp` and `bp`.
#include "backends/x86/debug/dwarf.hpp"
#include "backends/x86/debug/sections.hpp"
#include "backends/x86/debug/survey.hpp"

namespace polyc::x86::debug {
namespace {

// The kinds of rule. The last three have a small number added to them.
constexpr int nop = 0x00;
constexpr int advance_loc4 = 0x04;
constexpr int def_cfa = 0x0C;
constexpr int advance_loc = 0x40;
constexpr int offset = 0x80;
constexpr int restore = 0xC0;

/// The column in which a debugger looks for the return address.
int return_column(const Target& target) {
    return target.word == 4 ? 8 : 16;
}

void define_cfa(std::string& rules, const FrameState& state, const Target& target) {
    add_byte(rules, def_cfa);
    add_unsigned(rules, number_of(state.bp_distance != 0 ? bp : sp, target));
    add_unsigned(rules, state.bp_distance != 0 ? state.bp_distance : state.sp_distance);
}

bool is_register(const FinalOperand& operand, Register reg) {
    return operand.kind == FinalOperand::Kind::InRegister && operand.base == reg;
}

class FrameTracer {
public:
    explicit FrameTracer(const Subject& subject)
        : subject_(subject), target_(subject.context.target) {}

    std::vector<FrameState> run(std::string& rules) {
        const FrameState entry = {.sp_distance = target_.word};
        // Every way to an instruction leaves the same frame, so there is nothing to meet.
        std::vector<FrameState> states = propagate(
            subject_.code, entry,
            [&](FrameState& state, std::size_t at) { step(state, subject_.code.instructions[at]); },
            [](FrameState&, const FrameState&) { return false; });

        std::uint32_t address = 0;
        for (std::size_t at = 1; at < states.size(); ++at) {
            const std::string changes = describe_change(states[at - 1], states[at]);
            if (changes.empty())
                continue;
            advance(rules, subject_.addresses[at] - address);
            address = subject_.addresses[at];
            rules += changes;
        }
        return states;
    }

private:
    void step(FrameState& state, const FinalInstruction& instruction) {
        const FinalOperand& first = instruction.all_operands[0];
        const FinalOperand& second = instruction.all_operands[1];
        if (instruction.mnemonic == Mnemonic::Push) {
            state.sp_distance += target_.word;
            state.saved |= set_of(first.base);
            saved_at_.at(first.base.index) = state.sp_distance;
        } else if (instruction.mnemonic == Mnemonic::Pop) {
            state.sp_distance -= target_.word;
            state.saved &= ~set_of(first.base);
            state.bp_distance = first.base == bp ? 0 : state.bp_distance;
        } else if (is_register(first, sp)) {
            move_stack_pointer(state, instruction.mnemonic, second);
        } else if (is_register(first, bp) && is_register(second, sp) &&
                   subject_.machine.has_frame_pointer) {
            state.bp_distance = state.sp_distance;
        }
    }

    /// Only a function with a frame pointer moves `sp` in other ways, and it does not need this.
    static void move_stack_pointer(FrameState& state, Mnemonic mnemonic, const FinalOperand& by) {
        const auto bytes = static_cast<std::int32_t>(by.value);
        if (mnemonic == Mnemonic::Sub)
            state.sp_distance += bytes;
        else if (mnemonic == Mnemonic::Add)
            state.sp_distance -= bytes;
        else if (mnemonic == Mnemonic::Lea || mnemonic == Mnemonic::Mov)
            state.sp_distance = (by.base == bp ? state.bp_distance : state.sp_distance) - bytes;
    }

    std::string describe_change(const FrameState& before, const FrameState& after) const {
        std::string rules;
        if (before.bp_distance != after.bp_distance ||
            (after.bp_distance == 0 && before.sp_distance != after.sp_distance))
            define_cfa(rules, after, target_);
        for (RegisterSet rest = before.saved ^ after.saved; rest != 0; rest &= rest - 1) {
            const Register reg = first_of(rest);
            const bool is_saved = (after.saved & set_of(reg)) != 0;
            add_byte(rules, (is_saved ? offset : restore) + number_of(reg, target_));
            if (is_saved)
                add_unsigned(rules, saved_at_.at(reg.index) / target_.word);
        }
        return rules;
    }

    static void advance(std::string& rules, std::uint32_t bytes) {
        if (bytes < 0x40)
            return add_byte(rules, advance_loc + bytes);
        add_byte(rules, advance_loc4);
        for (int shift = 0; shift < 32; shift += 8)
            add_byte(rules, bytes >> shift);
    }

    const Subject& subject_;
    const Target& target_;
    std::array<std::int32_t, physical_count> saved_at_ = {}; ///< Each register's distance.
};

void end_entry(Section& section, std::size_t start, const Target& target) {
    while (section.bytes.size() % target.word != 0)
        add_byte(section.bytes, nop);
    end_counted(section, start);
}

} // namespace

std::vector<FrameState> trace_frame(const Subject& subject, FunctionRecord& record) {
    return FrameTracer(subject).run(record.frame_rules);
}

void write_frames(std::span<const FunctionRecord> functions, Sections& out) {
    const Target& target = out.target;
    Section& section = out[out.frame];

    // The common entry says how things stand when a function is entered.
    const std::size_t common = begin_counted(section);
    section.add_number(UINT32_MAX, 4);
    add_byte(section.bytes, 1);              // The version.
    add_text(section.bytes, "");             // No extensions.
    add_unsigned(section.bytes, 1);          // Code is counted in bytes,
    add_signed(section.bytes, -target.word); // and the stack in words, downwards.
    add_byte(section.bytes, return_column(target));
    define_cfa(section.bytes, {.sp_distance = target.word}, target);
    add_byte(section.bytes, offset + return_column(target));
    add_unsigned(section.bytes, 1);
    end_entry(section, common, target);

    for (const FunctionRecord& function : functions) {
        const std::size_t start = begin_counted(section);
        section.add_address(out.frame);
        add_address(section, target, function.symbol);
        section.add_number(function.size, target.word);
        section.bytes += function.frame_rules;
        end_entry(section, start, target);
    }
}

} // namespace polyc::x86::debug
