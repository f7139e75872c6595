// Prints functions.
#include "backends/x86/print/printer.hpp"

#include <algorithm>

namespace polyc::x86 {
namespace {

using Names = std::array<Word, 16>;
constexpr Names byte_names = {"al",  "cl",  "dl",   "bl",   "spl",  "bpl",  "sil",  "dil",
                              "r8b", "r9b", "r10b", "r11b", "r12b", "r13b", "r14b", "r15b"};
constexpr Names dword_names = {"eax", "ecx", "edx",  "ebx",  "esp",  "ebp",  "esi",  "edi",
                               "r8d", "r9d", "r10d", "r11d", "r12d", "r13d", "r14d", "r15d"};
constexpr Names qword_names = {"rax", "rcx", "rdx", "rbx", "rsp", "rbp", "rsi", "rdi",
                               "r8",  "r9",  "r10", "r11", "r12", "r13", "r14", "r15"};
constexpr Names sse_names = {"xmm0", "xmm1", "xmm2",  "xmm3",  "xmm4",  "xmm5",  "xmm6",  "xmm7",
                             "xmm8", "xmm9", "xmm10", "xmm11", "xmm12", "xmm13", "xmm14", "xmm15"};
constexpr Names avx_names = {"ymm0", "ymm1", "ymm2",  "ymm3",  "ymm4",  "ymm5",  "ymm6",  "ymm7",
                             "ymm8", "ymm9", "ymm10", "ymm11", "ymm12", "ymm13", "ymm14", "ymm15"};

/// In the order of the conditions' numbers.
constexpr Names condition_suffixes = {"o", "no", "b", "ae", "e", "ne", "be", "a",
                                      "s", "ns", "p", "np", "l", "ge", "le", "g"};

constexpr auto mnemonic_names = [] {
    std::array<Word, mnemonic_table.size()> names;
    for (std::size_t at = 0; at < names.size(); ++at)
        names[at] = mnemonic_table[at].name.data();
    return names;
}();

/// For 1, 2, 4, 8, 16 and 32 bytes.
constexpr std::array<Word, 6> size_names = {"byte ",  "word ",  "dword ",
                                            "qword ", "oword ", "yword "};

/// An instruction is padded to this width before its comment.
constexpr std::ptrdiff_t comment_column = 32;

/// More than any line of code takes, if the name of a symbol in it is not counted.
constexpr std::size_t longest_line = 256 + max_comment_bytes;

const Word& name_of(Register reg, int size) {
    if (is_sse(reg))
        return (size == 32 ? avx_names : sse_names)[reg.index - xmm0.index];
    if (size == 4)
        return dword_names[reg.index];
    return size == 1 ? byte_names[reg.index] : qword_names[reg.index];
}

Pen write_address(Pen pen, const FinalOperand& address, const SymbolTable& symbols) {
    pen << '[';
    if (address.symbol) {
        write_name(pen, symbols[address.symbol]);
        if (address.base)
            pen << '+';
    }
    if (address.base)
        pen << name_of(address.base, address.address_size);
    if (address.index) {
        if (address.symbol || address.base)
            pen << '+';
        pen << name_of(address.index, address.address_size);
        if (address.scale > 1)
            pen << '*' << static_cast<char>('0' + address.scale);
    }
    if (address.value > 0)
        pen << '+';
    if (address.value != 0)
        pen << address.value;
    // Otherwise nasm would refer to this file's definition, even when another overrides it.
    if (address.symbol && symbols[address.symbol].binding == Binding::Weak)
        pen << " wrt ..sym";
    return pen << ']';
}

Pen write_operand(Pen pen, const FinalOperand& operand, Family family, const SymbolTable& symbols) {
    switch (operand.kind) {
    case FinalOperand::Kind::InRegister: return pen << name_of(operand.base, operand.size);
    case FinalOperand::Kind::Immediate:
        if (!operand.symbol)
            return pen << operand.value;
        write_name(pen, symbols[operand.symbol]);
        return pen;
    case FinalOperand::Kind::Memory:
        if (operand.size != 0 && family != Family::Sse)
            pen << size_names[std::countr_zero(operand.size)];
        return write_address(pen, operand, symbols);
    case FinalOperand::Kind::Label: break;
    }
    if (operand.size == 4)
        pen << "near ";
    return pen << ".L" << std::int64_t{operand.label().index};
}

} // namespace

void Printer::print_function(const FinalFunction& function) {
    set_position({});
    out_ << '\n';
    quoter_.forget_line();
    set_position(function.position);
    if (function.alignment > 1)
        out_ << "align " << std::int64_t{function.alignment} << '\n';
    print_definition(function.symbol, "function");
    out_ << '\n';
    if (options_.comments)
        print_frame(function);

    // The last place is the function's end, so there is always a next one. A trampoline has none.
    PlaceId place(0);
    std::size_t placed = function.places.empty() ? SIZE_MAX : function.places[place];
    for (const FinalBlock& block : function.blocks) {
        if (block.alignment > 1)
            out_ << "align " << std::int64_t{block.alignment} << '\n';
        if (block.label) {
            out_.take_back(out_.lend_pen(longest_line)
                           << ".L" << std::int64_t{block.label.index} << ":\n");
        }
        for (std::size_t at = block.first; at < block.end; ++at) {
            set_position(function.instructions[at].position);
            if (at == placed) {
                print_place(place);
                placed = function.places[place = PlaceId(place.index + 1)];
            }
            print_instruction(function.instructions[at]);
        }
    }
    if (!function.places.empty()) {
        print_place(place);
        out_ << '\n';
        if (options_.debug_lines)
            print_size(symbols_[function.symbol]);
    }
    listing_.instruction_count += function.instructions.size();
    flush();
}

/// Unless a function has a size, gdb takes each of its labels for the start of another.
void Printer::print_size(const Symbol& function) {
    out_ << "%ifdef __YASM_MAJOR__\n.Psize equ $-$" << function.name << '\n';
    out_ << "size $" << function.name << ' ' << function.name << ".Psize\n%endif\n";
}

void Printer::print_frame(const FinalFunction& function) {
    for (const FrameVariable& variable : function.variables) {
        Pen pen = write_address(out_.lend_pen(longest_line) << "\t; ", variable.address, symbols_);
        pen << " holds " << comment_for(variable.name) << " (" << variable.bytes << " byte";
        if (variable.bytes != 1)
            pen << 's';
        out_.take_back(pen << ")\n");
    }
}

/// The label stands in the margin, before the tab of its instruction.
void Printer::print_place(PlaceId place) {
    out_.take_back(out_.lend_pen(longest_line) << ".P" << std::int64_t{place.index} << ':');
}

void Printer::print_instruction(const FinalInstruction& instruction) {
    Pen pen = out_.lend_pen(longest_line + 2 * longest_name_);
    const char* const start = pen.next;
    const Family family = info(instruction.mnemonic).family;
    pen << '\t';
    if (instruction.vex)
        pen << 'v';
    pen << mnemonic_names[static_cast<std::size_t>(instruction.mnemonic)];
    if (family == Family::Conditional)
        pen << condition_suffixes.at(static_cast<std::size_t>(instruction.condition));
    for (const FinalOperand& operand : instruction.operands())
        pen = write_operand(pen << ' ', operand, family, symbols_) << ',';
    if (instruction.operand_count > 0)
        --pen.next; // No comma follows the last operand.

    if (instruction.variable && options_.comments) {
        std::memset(pen.next, ' ', comment_column);
        pen.next += std::max<std::ptrdiff_t>(start + comment_column - pen.next, 1);
        write_comment(pen, comment_for(instruction.variable));
    }
    out_.take_back(pen << '\n');
}

std::string_view Printer::comment_for(ir::NameId variable) {
    if (variable.index >= variable_comments_.size())
        variable_comments_.resize(variable.index + 1);
    std::string& comment = variable_comments_[variable];
    if (comment.empty())
        comment = comment_text(module_.spelling(variable));
    return comment;
}

} // namespace polyc::x86
