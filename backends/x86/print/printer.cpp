// Prints what code and data have in common: the file's frame, symbols, and source positions.
#include "backends/x86/print/printer.hpp"

#include <algorithm>

namespace polyc::x86 {
namespace {

/// The two things that the assemblers spell differently. Each is told to pad with a few long
/// no-ops rather than many short ones, and nasm is taught yasm's `weak`.
constexpr std::string_view assembler_differences = R"(%ifdef __YASM_MAJOR__
cpu intelnop
%else
%use smartalign
alignmode p6, 64
%macro weak 1
global %1:data weak
%endmacro
%endif
)";

/// A generous guess at the assembly that one value of the IR becomes.
constexpr std::size_t usual_bytes_per_value = 48;

/// yasm cannot take these in the file name of a `%line` directive.
bool breaks_line_directive(char byte) {
    return static_cast<unsigned char>(byte) < ' ' ||
           std::string_view("\\%;\"'`").find(byte) != std::string_view::npos;
}

} // namespace

Printer::Printer(const ir::Module& module, const SymbolTable& symbols, const Sources& sources,
                 const Options& options)
    : module_(module), symbols_(symbols), options_(options), quoter_(sources) {
    for (const Symbol& symbol : symbols.all())
        longest_name_ = std::max(longest_name_, symbol.name.size());
    // Room that is never written costs nothing, while growing would copy the whole text.
    std::size_t values = 0;
    for (const ir::Function& function : module.functions)
        values += function.values.size();
    listing_.text.reserve(values * usual_bytes_per_value);
    listing_.marks.reserve(values);

    const std::int64_t bits = options.architecture == Architecture::I386 ? 32 : 64;
    out_ << "; Made by polyc, for yasm -felf" << bits << " or nasm -felf" << bits << ".\n";
    out_ << "bits " << bits << '\n' << assembler_differences;
    out_ << "section .text align=64\n";
}

Listing Printer::finish() {
    set_position({});
    out_ << '\n';
    for (const SymbolId id : symbols_.all().ids()) {
        if (symbols_[id].is_used && symbols_[id].binding == Binding::External) {
            out_ << "extern ";
            write_name(out_, symbols_[id]);
            out_ << '\n';
        }
    }
    out_ << "section .note.GNU-stack noalloc noexec nowrite progbits\n";
    flush();
    return std::move(listing_);
}

void Printer::change_position(Position position) {
    position_ = position;
    listing_.marks.push_back({listing_.text.size() + out_.view().size(), position});
    if (!(options_.comments || options_.debug_lines) || !quoter_.move_to(position))
        return;
    if (options_.comments) {
        const std::string_view quotation = quoter_.quotation();
        Pen pen = out_.lend_pen(quotation.size() + sizeof ";  ;\n");
        write_comment(pen, quotation);
        out_.take_back(pen << '\n');
    }
    if (options_.debug_lines)
        print_line_directive();
}

void Printer::print_line_directive() {
    std::string name = quoter_.file().name();
    std::ranges::replace_if(name, breaks_line_directive, '_');
    out_ << "%line " << static_cast<std::int64_t>(quoter_.line_number()) << "+0 " << name << '\n';
}

/// `type` is what ELF calls the symbol: `function` or `data`.
void Printer::print_definition(SymbolId symbol, std::string_view type) {
    if (symbols_[symbol].binding == Binding::Global) {
        out_ << "global ";
        write_name(out_, symbols_[symbol]);
        out_ << ':' << type << '\n';
    } else if (symbols_[symbol].binding == Binding::Weak) {
        out_ << "weak ";
        write_name(out_, symbols_[symbol]);
        out_ << '\n';
    }
    write_name(out_, symbols_[symbol]);
    out_ << ':';
}

void Printer::flush() {
    listing_.text += out_.view();
    out_.clear();
}

} // namespace polyc::x86
