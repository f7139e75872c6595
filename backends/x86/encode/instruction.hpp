// Encodes one instruction of final code. Where there is a choice it takes the shortest bytes, and
// among those the ones that yasm takes.
#pragma once

#include "backends/x86/encode/object.hpp"
#include "backends/x86/final/code.hpp"

namespace polyc::x86 {

/// The room that one instruction needs: at most 15 bytes, and some that are written past its end.
inline constexpr std::size_t max_instruction_bytes = 24;

class InstructionEncoder {
public:
    /// Writes from `start` on, and counts the offsets of `relocations` from there.
    InstructionEncoder(Architecture architecture, char* start, std::vector<Relocation>& relocations)
        : is_64_bit_(architecture == Architecture::X64), start_(start), next_(start),
          relocations_(relocations) {}

    /// Not for a jump to a label, whose distance depends on the code around it.
    void encode(const FinalInstruction& instruction);
    std::uint32_t size() const { return next_ - start_; }

private:
    /// The bytes are written through a pointer that is passed by value, and so stays in a
    /// register. Each function gives the end of what it wrote.
    using Out = unsigned char*;
    struct Fields;

    Out encode_move(Out out, const FinalOperand& to, const FinalOperand& from);
    Out encode_arithmetic(Out out, const FinalInstruction& instruction);
    Out encode_test(Out out, const FinalOperand& left, const FinalOperand& right);
    Out encode_multiply(Out out, const FinalInstruction& instruction);
    Out encode_shift(Out out, const FinalInstruction& instruction);
    Out encode_exchange(Out out, const FinalOperand& left, const FinalOperand& right);
    Out encode_transfer(Out out, const FinalInstruction& instruction);
    Out encode_regular(Out out, const FinalInstruction& instruction);

    Out put_with_modrm(Out out, const Fields& fields);
    Out put_address(Out out, int reg_field, const FinalOperand& address);
    Out put_immediate(Out out, const FinalOperand& immediate, int bytes);

    bool is_64_bit_;
    char* start_;
    char* next_;
    std::vector<Relocation>& relocations_;
};

} // namespace polyc::x86
