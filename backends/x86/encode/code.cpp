// Encodes functions. A jump takes two bytes if its label is near, but how near that is depends on
// the jumps between. So all start short, and those that do not reach grow, until none has to. This
// is called branch relaxation.
#include "backends/x86/encode/encoder.hpp"
#include "backends/x86/encode/instruction.hpp"

#include <algorithm>

namespace polyc::x86 {
namespace {

using namespace std::string_view_literals;

constexpr std::uint32_t short_jump_bytes = 2;

/// The no-op of each length that Intel recommends.
constexpr std::array no_ops = {""sv,
                               "\x90"sv,
                               "\x66\x90"sv,
                               "\x0F\x1F\x00"sv,
                               "\x0F\x1F\x40\x00"sv,
                               "\x0F\x1F\x44\x00\x00"sv,
                               "\x66\x0F\x1F\x44\x00\x00"sv,
                               "\x0F\x1F\x80\x00\x00\x00\x00"sv,
                               "\x0F\x1F\x84\x00\x00\x00\x00\x00"sv,
                               "\x66\x0F\x1F\x84\x00\x00\x00\x00\x00"sv,
                               "\x66\x2E\x0F\x1F\x84\x00\x00\x00\x00\x00"sv};

std::uint32_t padding(std::uint32_t offset, std::uint32_t alignment) {
    return -offset & (alignment - 1);
}

void write_no_ops(char* out, std::size_t bytes) {
    while (bytes > 0) {
        const std::string_view no_op = no_ops[std::min(bytes, no_ops.size() - 1)];
        out = std::copy(no_op.begin(), no_op.end(), out);
        bytes -= no_op.size();
    }
}

bool jumps_to_label(const FinalInstruction& instruction) {
    return instruction.all_operands[0].kind == FinalOperand::Kind::Label;
}

std::uint32_t long_size_of(const FinalInstruction& jump) {
    return jump.mnemonic == Mnemonic::Jcc ? 6 : 5;
}

void write_jump(char* out, const FinalInstruction& jump, std::uint32_t size,
                std::int32_t distance) {
    const bool is_conditional = jump.mnemonic == Mnemonic::Jcc;
    const int condition = is_conditional ? static_cast<int>(jump.condition) : 0;
    if (size == short_jump_bytes) {
        out[0] = static_cast<char>(is_conditional ? 0x70 + condition : 0xEB);
        out[1] = static_cast<char>(distance);
        return;
    }
    if (is_conditional)
        *out++ = 0x0F;
    *out++ = static_cast<char>(info(jump.mnemonic).opcode.last + condition);
    std::memcpy(out, &distance, sizeof distance);
}

} // namespace

Encoder::Encoder(Architecture architecture) : object_{architecture} {
    object_.sections.add({".text", Purpose::Code, 64});
}

void Encoder::add_function(const FinalFunction& function) {
    std::string& code = object_.sections[code_section].bytes;
    const std::size_t end_of_last = code.size();
    start_ = end_of_last + padding(end_of_last, function.alignment);
    encode_fixed_parts(function);
    size_gaps(function);
    join_parts(function);
    write_no_ops(&code[end_of_last], start_ - end_of_last);

    definition_of(function.symbol) = {code_section, start_, code.size() - start_};
    first_places_.resize(object_.definitions.size());
    first_places_[function.symbol] = place_offsets_.size();
    for (const std::size_t instruction : function.places)
        place_offsets_.push_back(offsets_[instruction] - start_);
}

/// Until `join_parts`, the offsets of instructions and relocations count only these bytes.
void Encoder::encode_fixed_parts(const FinalFunction& function) {
    const std::size_t count = function.instructions.size();
    if (fixed_.size() < (count + 1) * max_instruction_bytes)
        fixed_.resize((count + 1) * max_instruction_bytes);
    offsets_.resize(count + 1);
    labels_.resize(function.label_count);
    relocations_.clear();
    gaps_.clear();

    InstructionEncoder encoder(object_.architecture, fixed_.data(), relocations_);
    for (const FinalBlock& block : function.blocks) {
        if (block.alignment > 1) {
            gaps_.push_back({.instruction = static_cast<std::uint32_t>(block.first),
                             .fixed_before = encoder.size(),
                             .alignment = static_cast<std::uint32_t>(block.alignment)});
        }
        if (block.label)
            labels_[block.label] = {encoder.size(), static_cast<std::uint32_t>(gaps_.size())};
        for (std::uint32_t at = block.first; at < block.end; ++at) {
            const FinalInstruction& instruction = function.instructions[at];
            offsets_[at] = encoder.size();
            if (!jumps_to_label(instruction))
                encoder.encode(instruction);
            else if (instruction.all_operands[0].size == 0)
                gaps_.push_back({at, encoder.size(), short_jump_bytes});
            else
                gaps_.push_back({at, encoder.size(), long_size_of(instruction)});
        }
    }
    offsets_[count] = encoder.size();
}

void Encoder::size_gaps(const FinalFunction& function) {
    for (bool has_grown = true; has_grown;) {
        std::uint32_t shift = start_;
        for (Gap& gap : gaps_) {
            gap.start = shift + gap.fixed_before;
            if (gap.alignment != 0)
                gap.size = padding(gap.start, gap.alignment);
            shift += gap.size;
        }
        has_grown = false;
        for (Gap& gap : gaps_) {
            if (gap.alignment != 0 || gap.size != short_jump_bytes)
                continue;
            if (const std::int32_t distance = distance_of(gap, function);
                distance != static_cast<std::int8_t>(distance)) {
                gap.size = long_size_of(function.instructions[gap.instruction]);
                has_grown = true;
            }
        }
    }
}

/// From the end of a jump to its label.
std::int32_t Encoder::distance_of(const Gap& jump, const FinalFunction& function) const {
    const Label& label = labels_[function.instructions[jump.instruction].all_operands[0].label()];
    std::uint32_t target = start_ + label.fixed_before;
    if (label.gaps_before > 0) {
        const Gap& last = gaps_[label.gaps_before - 1];
        target = last.start + last.size + (label.fixed_before - last.fixed_before);
    }
    return static_cast<std::int32_t>(target - (jump.start + jump.size));
}

void Encoder::join_parts(const FinalFunction& function) {
    Section& code = object_.sections[code_section];
    const std::uint32_t fixed_size = offsets_.back();
    std::size_t end = start_ + fixed_size;
    for (const Gap& gap : gaps_)
        end += gap.size;
    code.bytes.resize(end);

    std::uint32_t shift = start_;
    std::uint32_t copied = 0;
    std::size_t instruction = 0;
    auto relocation = relocations_.begin();
    const auto copy_until = [&](std::uint32_t byte_limit, std::size_t instruction_limit) {
        std::memcpy(&code.bytes[copied + shift], &fixed_[copied], byte_limit - copied);
        copied = byte_limit;
        for (; instruction < instruction_limit; ++instruction)
            offsets_[instruction] += shift;
        for (; relocation != relocations_.end() && relocation->offset < byte_limit; ++relocation)
            code.relocations.emplace_back(*relocation).offset += shift;
    };
    for (const Gap& gap : gaps_) {
        if (gap.alignment != 0) {
            copy_until(gap.fixed_before, gap.instruction);
            write_no_ops(&code.bytes[gap.start], gap.size);
        } else {
            copy_until(gap.fixed_before, gap.instruction + 1);
            write_jump(&code.bytes[gap.start], function.instructions[gap.instruction], gap.size,
                       distance_of(gap, function));
        }
        shift += gap.size;
    }
    copy_until(fixed_size, offsets_.size());
}

Definition& Encoder::definition_of(SymbolId symbol) {
    if (symbol.index >= object_.definitions.size())
        object_.definitions.resize(symbol.index + 1);
    return object_.definitions[symbol];
}

Object Encoder::finish(const SymbolTable& symbols) {
    object_.symbols = symbols.all();
    object_.definitions.resize(object_.symbols.size());
    return std::move(object_);
}

} // namespace polyc::x86
