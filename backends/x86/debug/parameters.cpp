// Follows the value of a parameter through optimised code. A copy spreads it to another register or
// to the frame, and any other write destroys it there. Where paths join, only the places that hold
// it on all of them still count.
#include "backends/x86/argument_places.hpp"
#include "backends/x86/debug/dwarf.hpp"
#include "backends/x86/debug/survey.hpp"

namespace polyc::x86::debug {
namespace {

/// The places that hold the value.
struct Holders {
    RegisterSet registers = 0;
    std::optional<std::int64_t> in_frame = {}; ///< An offset from the CFA.

    bool operator==(const Holders&) const = default;
};

bool meet(Holders& holders, const Holders& other) {
    const Holders common = {holders.registers & other.registers,
                            holders.in_frame == other.in_frame ? other.in_frame : std::nullopt};
    return std::exchange(holders, common) != common;
}

bool is_copy(const FinalInstruction& instruction) {
    using enum Mnemonic;
    return instruction.operand_count == 2 &&
           (instruction.mnemonic == Mov || instruction.mnemonic == Movsd ||
            instruction.mnemonic == Movaps);
}

bool writes_first(const FinalInstruction& instruction) {
    using enum Mnemonic;
    constexpr std::array readers = {Cmp, Test, Ucomisd, Push, Call, Jmp, Jcc, Idiv, Mul, Fld};
    return instruction.operand_count > 0 && std::ranges::count(readers, instruction.mnemonic) == 0;
}

/// The registers that an instruction may write, other than as its first operand.
RegisterSet side_effects_of(const FinalInstruction& instruction, const Target& target) {
    switch (instruction.mnemonic) {
        using enum Mnemonic;
    case Call: return target.caller_saved();
    case Cdq:
    case Cqo: return set_of(dx);
    case Xchg: return set_of(instruction.all_operands[1].base);
    case Jcc:
    case Jmp:
    case Push:
    case Pop:
    case Neg:
    case Setcc: return 0;
    // Only instructions with fewer than two operands use registers without naming them.
    default:
        return instruction.operand_count == 0   ? set_of(ax, cx, dx, si, di)
               : instruction.operand_count == 1 ? set_of(ax, dx)
                                                : 0;
    }
}

class ParameterTracer {
public:
    ParameterTracer(const Subject& subject, std::span<const FrameState> frames,
                    ir::ValueId parameter)
        : subject_(subject), target_(subject.context.target), frames_(frames),
          parameter_(parameter), bytes_(ir::size_of(subject.source[parameter].type)) {
        for (const Slot& slot : subject.machine.slots) {
            if (!slot.source)
                spill_slots_.insert(slot.place.offset - subject.machine.arguments.offset);
        }
    }

    std::vector<Location::Stretch> run(bool is_address) {
        const std::vector<Holders> before = propagate(
            subject_.code, on_entry(), [&](Holders& holders, std::size_t at) { step(holders, at); },
            meet);
        std::vector<Location::Stretch> stretches;
        const auto add = [&](Span span, const Holders& holders) {
            std::string steps = steps_to(holders, is_address);
            if (steps.empty())
                return;
            if (!stretches.empty() && stretches.back().span.end == span.start &&
                stretches.back().steps == steps)
                stretches.back().span.end = span.end;
            else
                stretches.push_back({span, std::move(steps)});
        };
        for (std::size_t at = 0; at < before.size(); ++at) {
            Span span = {subject_.addresses[at], subject_.addresses[at + 1]};
            Holders holders = before[at];
            // While a callee runs, a debugger looks at the last byte of the call.
            if (subject_.code.instructions[at].mnemonic == Mnemonic::Call) {
                add({span.start, span.start + 1}, holders);
                ++span.start;
                step(holders, at);
            }
            add(span, holders);
        }
        return stretches;
    }

private:
    Holders on_entry() const {
        ArgumentPlaces places(subject_.context.convention_of(subject_.id), target_.word);
        Operand place;
        for (const ir::ValueId parameter : subject_.source.parameters) {
            place = places.next(subject_.source[parameter].type, memory(Anchor::Argument));
            if (parameter == parameter_)
                break;
        }
        return place.is_register() ? Holders{set_of(place.base)} : Holders{0, place.value};
    }

    /// None unless the operand is at a fixed place in the frame.
    std::optional<std::int64_t> offset_of(const FinalOperand& operand, std::size_t at) const {
        const FrameState& frame = frames_[at];
        if (operand.kind != FinalOperand::Kind::Memory || operand.index ||
            operand.base != (frame.bp_distance != 0 ? bp : sp))
            return std::nullopt;
        return operand.value - (frame.bp_distance != 0 ? frame.bp_distance : frame.sp_distance);
    }

    bool holds(const Holders& holders, const FinalOperand& operand, std::size_t at) const {
        if (operand.size < bytes_)
            return false;
        if (operand.kind == FinalOperand::Kind::InRegister)
            return (holders.registers & set_of(operand.base)) != 0;
        return holders.in_frame && holders.in_frame == offset_of(operand, at);
    }

    void step(Holders& holders, std::size_t at) const {
        const FinalInstruction& instruction = subject_.code.instructions[at];
        const FinalOperand& first = instruction.all_operands[0];
        const bool gets_value =
            is_copy(instruction) && holds(holders, instruction.all_operands[1], at);
        holders.registers &= ~side_effects_of(instruction, target_);
        if (!writes_first(instruction))
            return;
        if (first.kind == FinalOperand::Kind::InRegister) {
            holders.registers &= ~set_of(first.base);
            holders.registers |= gets_value ? set_of(first.base) : 0;
        } else if (const std::optional<std::int64_t> offset = offset_of(first, at)) {
            if (holders.in_frame && *offset < *holders.in_frame + bytes_ &&
                *holders.in_frame < *offset + first.size)
                holders.in_frame.reset();
            // Other parts of the frame can change through pointers.
            if (gets_value && !holders.in_frame && spill_slots_.contains(*offset))
                holders.in_frame = offset;
        }
    }

    std::string steps_to(const Holders& holders, bool is_address) const {
        std::string steps;
        if (holders.in_frame) {
            add_byte(steps, Step::Fbreg);
            add_signed(steps, *holders.in_frame);
            if (is_address) {
                add_byte(steps, Step::DerefSize);
                add_byte(steps, bytes_);
            }
        } else if (holders.registers != 0) {
            // A register that calls keep will do for longer.
            const RegisterSet kept = holders.registers & target_.callee_saved;
            add_byte(steps, is_address ? Step::Bregx : Step::Regx);
            add_unsigned(steps, number_of(first_of(kept != 0 ? kept : holders.registers), target_));
            if (is_address)
                add_signed(steps, 0);
        }
        return steps;
    }

    const Subject& subject_;
    const Target& target_;
    std::span<const FrameState> frames_;
    ir::ValueId parameter_;
    int bytes_;
    std::set<std::int64_t> spill_slots_; ///< Their offsets from the CFA.
};

} // namespace

std::vector<Location::Stretch> trace_parameter(const Subject& subject,
                                               std::span<const FrameState> frames,
                                               ir::ValueId parameter, bool is_address) {
    return ParameterTracer(subject, frames, parameter).run(is_address);
}

} // namespace polyc::x86::debug
