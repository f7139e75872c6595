// Prints functions.
#include "backends/x86/print/printer.hpp"

#include "support/source.hpp"

#include <algorithm>

namespace polyc::x86 {
namespace {

/// In instructions. Longer jumps are marked as near: to work out the size of many that each span
/// many alignments takes yasm minutes.
constexpr std::size_t longest_short_jump = 40;

using Names = std::array<Word, 16>;
constexpr Names byte_names = {"al",  "cl",  "dl",   "bl",   "spl",  "bpl",  "sil",  "dil",
                              "r8b", "r9b", "r10b", "r11b", "r12b", "r13b", "r14b", "r15b"};
constexpr Names dword_names = {"eax", "ecx", "edx",  "ebx",  "esp",  "ebp",  "esi",  "edi",
                               "r8d", "r9d", "r10d", "r11d", "r12d", "r13d", "r14d", "r15d"};
constexpr Names qword_names = {"rax", "rcx", "rdx", "rbx", "rsp", "rbp", "rsi", "rdi",
                               "r8",  "r9",  "r10", "r11", "r12", "r13", "r14", "r15"};
constexpr Names sse_names = {"xmm0", "xmm1", "xmm2",  "xmm3",  "xmm4",  "xmm5",  "xmm6",  "xmm7",
                             "xmm8", "xmm9", "xmm10", "xmm11", "xmm12", "xmm13", "xmm14", "xmm15"};

constexpr std::array<Word, 3> size_names = {"byte ", "dword ", "qword "};

const Word& name_of(Register reg, int size) {
    assert(is_physical(reg));
    const Names& names = is_sse(reg) ? sse_names
                         : size == 1 ? byte_names
                         : size == 4 ? dword_names
                                     : qword_names;
    return names[reg.index % names.size()];
}

/// Its tail is the suffix of `set` and `cmov`.
const char* jump_for(Condition condition) {
    static constexpr std::array<const char*, 12> jumps = {"je", "jne", "jl", "jge", "jg", "jle",
                                                          "jb", "jae", "ja", "jbe", "je", "jne"};
    return jumps[static_cast<std::size_t>(condition)];
}

int size_of_second(const Instruction& instruction) {
    if (instruction.is(Operation::ExtendByte) || instruction.is(Operation::ZeroExtend))
        return 1;
    return instruction.is(Operation::ExtendWord) ? 4 : instruction.size;
}

} // namespace

void Printer::print_function(ir::FunctionId source, const Function& function) {
    const ir::Symbol& symbol = program_.module()[source];
    set_position(symbol.position);
    out_ << "\nalign 16\n";
    print_label(Anchor::Function, source.index, symbol, "function");
    out_ << '\n';

    std::vector<BlockId> blocks = function.order;
    blocks.emplace_back();
    IdVector<BlockId, bool> needs_label(function.blocks.size());
    starts_.resize(function.blocks.size());
    for (std::size_t at = 0, length = 0; blocks[at]; ++at) {
        const Block& block = function[blocks[at]];
        starts_[blocks[at]] = length;
        length += block.instructions.size();
        const bool jumps_twice = block.instructions.back().condition >= Condition::RealEqual;
        for (const BlockId successor : block.successors)
            needs_label[successor] =
                needs_label[successor] || successor != blocks[at + 1] || jumps_twice;
    }

    for (std::size_t at = 0; blocks[at]; ++at) {
        if (const std::int64_t alignment = function[blocks[at]].alignment; alignment > 1)
            out_ << "align " << alignment << '\n';
        if (needs_label[blocks[at]])
            out_ << ".L" << std::int64_t{blocks[at].index} << ":\n";
        block_end_ = starts_[blocks[at]] + function[blocks[at]].instructions.size();
        print_block(function[blocks[at]], blocks[at + 1]);
    }
    if (std::exchange(needs_trap_, false)) {
        out_ << ".trap:\n";
        print_instruction({.operation = Operation::Trap});
    }
    flush();
}

void Printer::print_block(const Block& block, BlockId next) {
    for (const Instruction& instruction : block.instructions) {
        set_position(instruction.position);
        if (instruction.is(Operation::Jump) || instruction.is(Operation::Branch))
            print_exit(block, next);
        else
            print_instruction(instruction);
    }
}

void Printer::print_exit(const Block& block, BlockId next) {
    BlockId taken = block.successors[0];
    BlockId otherwise = block.successors.back();
    if (taken != otherwise) {
        Condition condition = block.instructions.back().condition;
        if (taken == next) {
            std::swap(taken, otherwise);
            condition = opposite(condition);
        }
        if (condition >= Condition::RealEqual)
            print_jump("jp", condition == Condition::RealEqual ? otherwise : taken);
        print_jump(jump_for(condition), taken);
    }
    if (otherwise != next)
        print_jump("jmp", otherwise);
}

void Printer::print_jump(const Word& mnemonic, BlockId target) {
    begin_instruction(mnemonic);
    const auto [earlier, later] = std::minmax(starts_[target], block_end_);
    out_ << (later - earlier > longest_short_jump ? " near .L" : " .L")
         << std::int64_t{target.index} << '\n';
}

void Printer::begin_instruction(const Word& mnemonic) {
    ++listing_.instruction_count;
    out_ << '\t' << mnemonic;
}

void Printer::print_instruction(const Instruction& instruction) {
    if (instruction.is(Operation::TrapIf)) {
        needs_trap_ = true;
        begin_instruction(jump_for(instruction.condition));
        out_ << " near .trap\n";
    } else if (instruction.is(Operation::MoveRealIf)) {
        Instruction move = instruction;
        move.operation = Operation::MoveReal;
        begin_instruction(jump_for(opposite(instruction.condition)));
        out_ << " .skip" << ++skip_count_ << '\n';
        print_operation(move);
        out_ << ".skip" << skip_count_ << ":\n";
    } else {
        print_operation(instruction);
    }
}

void Printer::print_operation(const Instruction& instruction) {
    Word mnemonic = info(instruction.operation).mnemonic;
    if (instruction.is(Operation::MoveReal) && instruction.is_copy())
        mnemonic = "movaps"; // A movsd between registers would wait for the destination.
    else if (instruction.is(Operation::SpreadSign) && instruction.size == 8)
        mnemonic = "cqo";
    begin_instruction(mnemonic);
    if (instruction.is(Operation::SetIf) || instruction.is(Operation::MoveIf))
        out_ << jump_for(instruction.condition) + 1;

    const Operand& second =
        instruction.is(Operation::ZeroReal) ? instruction.first : instruction.second;
    if (instruction.first.kind != Operand::Kind::None) {
        out_ << ' ';
        print_operand(instruction.first, instruction.size, instruction);
    }
    if (second.kind != Operand::Kind::None) {
        out_ << ", ";
        print_operand(second, size_of_second(instruction), instruction);
    }
    if (has(instruction.operation, Counted))
        out_ << ", " << instruction.extra;
    out_ << '\n';
}

void Printer::print_operand(const Operand& operand, int size, const Instruction& user) {
    if (operand.is_register()) {
        out_ << name_of(operand.base, size);
    } else if (operand.is_number()) {
        out_ << operand.value;
    } else if (operand.is_immediate()) {
        print_anchor(operand);
    } else {
        const bool is_accessed = !user.is(Operation::Lea);
        if (is_accessed && !has(user.operation, Sse))
            out_ << size_names[size / 4];
        print_address(operand, is_accessed);
    }
}

void Printer::print_address(const Operand& address, bool is_accessed) {
    // Whole registers save a prefix, where no sum has to wrap before it is used.
    const bool may_wrap = is_accessed && (address.base != sp || address.index);
    const int size = may_wrap ? 4 : program_.target().word;
    const bool has_anchor = address.anchor != Anchor::None;
    out_ << '[';
    if (has_anchor)
        print_anchor(address);
    if (has_anchor && address.base)
        out_ << '+';
    if (address.base)
        out_ << name_of(address.base, size);
    if (address.index)
        out_ << (has_anchor || address.base ? "+" : "") << name_of(address.index, size);
    if (address.index && address.scale > 1)
        out_ << '*' << std::int64_t{address.scale};
    if (address.value != 0)
        out_ << (address.value > 0 ? "+" : "") << address.value;
    out_ << ']';
}

void Printer::print_anchor(const Operand& operand) {
    needs_sign_mask_ |= operand.anchor == Anchor::SignMask;
    if (operand.anchor == Anchor::SignMask)
        out_ << "?sign";
    else if (operand.anchor == Anchor::Real)
        out_ << "?real" << std::int64_t{operand.symbol};
    else
        out_ << symbols_.name_of(operand.anchor, operand.symbol);
}

void Printer::set_position(Position position) {
    if (listing_.marks.empty() || listing_.marks.back().position != position)
        listing_.marks.push_back({listing_.text.size() + out_.view().size(), position});
    if (!options_.debug_lines || !position)
        return;
    const SourceFile* file = sources_.file_of(position);
    const std::pair line = {file, file->line_of(position)};
    if (std::exchange(debug_line_, line) == line)
        return;
    out_ << "%line " << static_cast<std::int64_t>(line.second) << "+0 ";
    for (const char byte : file->name())
        out_ << (static_cast<unsigned char>(byte) < ' ' || byte == '\\' || byte == '%' ||
                         byte == ';' || byte == '"' || byte == '\''
                     ? '_'
                     : byte);
    out_ << '\n';
}

} // namespace polyc::x86
