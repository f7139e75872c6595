// Prints what surrounds the functions: sections, data and declarations.
#include "backends/x86/print/printer.hpp"

#include <fmt/core.h>

namespace polyc::x86 {
namespace {

std::string_view section_of(const ir::Global& global) {
    return global.text ? ".rodata" : global.initial.empty() ? ".bss" : ".data";
}

} // namespace

Printer::Printer(const Program& program, const Sources& sources, const Options& options)
    : program_(program), sources_(sources), options_(options), symbols_(program) {
    const std::int64_t bits = 8 * program.target().word;
    out_ << "; Made by polyc, for yasm -felf" << bits << ".\n";
    out_ << "bits " << bits << '\n';
    out_ << "cpu intelnop\n"; // Pads with a few long no-ops rather than many short ones.
    out_ << "section .text align=64\n";
}

Listing Printer::finish() {
    for (const std::string_view section : {".data", ".bss", ".rodata"})
        print_section(section);
    set_position({});
    print_constants();
    out_ << '\n';
    for (const std::string& name : symbols_.externals_used())
        out_ << "extern " << name << '\n';
    out_ << "section .note.GNU-stack noalloc noexec nowrite progbits\n";
    flush();
    return std::move(listing_);
}

void Printer::print_section(std::string_view section) {
    const ir::Module& module = program_.module();
    bool is_open = false;
    // Widest first, so that none needs aligning: thousands of alignments take yasm minutes.
    for (const int size : {8, 4, 1}) {
        for (const ir::GlobalId id : module.globals.ids()) {
            const ir::Global& global = module[id];
            if (global.linkage == ir::Linkage::External || section_of(global) != section ||
                ir::size_of(global.element) != size)
                continue;
            if (!std::exchange(is_open, true)) {
                set_position({});
                out_ << "\nsection " << section
                     << (section == ".bss" ? "\nalignb 16\n" : "\nalign 16\n");
            }
            print_global(id);
        }
    }
}

void Printer::flush() {
    listing_.text += out_.view();
    out_.clear();
}

void Printer::print_label(Anchor anchor, std::size_t index, const ir::Symbol& symbol,
                          std::string_view kind) {
    const std::string& name = symbols_.name_of(anchor, index);
    if (symbol.linkage == ir::Linkage::Public)
        out_ << "global " << name << ':' << kind << '\n';
    out_ << name << ':';
}

void Printer::print_global(ir::GlobalId id) {
    const ir::Global& global = program_.module()[id];
    const std::int64_t size = ir::size_of(global.element);
    set_position(global.position);
    print_label(Anchor::Global, id.index, global, "data");
    if (global.text) {
        print_text(*global.text);
        return;
    }
    for (const ir::Datum& datum : global.initial) {
        out_ << (size == 1 ? "\tdb " : size == 4 ? "\tdd " : "\tdq ");
        if (const auto* other = std::get_if<ir::GlobalId>(&datum))
            out_ << symbols_.name_of(Anchor::Global, other->index);
        else if (const auto* function = std::get_if<ir::FunctionId>(&datum))
            out_ << symbols_.name_of(Anchor::Function, function->index);
        else
            out_ << std::get<std::int64_t>(datum);
        out_ << '\n';
    }
    const std::int64_t rest = (global.count - std::ssize(global.initial)) * size;
    if (global.initial.empty())
        out_ << "\tresb " << rest << '\n';
    else if (rest > 0)
        out_ << "\ttimes " << rest << " db 0\n";
}

/// Plain characters go in quotes and all others as numbers, so no text can end its line.
void Printer::print_text(std::string_view bytes) {
    constexpr std::size_t line_bytes = 64;
    out_ << "\tdb ";
    bool in_quotes = false;
    for (std::size_t at = 0; at < bytes.size(); ++at) {
        const char byte = bytes[at];
        const bool is_plain = byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\';
        if (is_plain)
            out_ << (in_quotes ? "" : "\"") << byte;
        else
            out_ << (in_quotes ? "\", " : "") << std::int64_t{static_cast<unsigned char>(byte)}
                 << ", ";
        in_quotes = is_plain;
        if (at % line_bytes == line_bytes - 1)
            out_ << (std::exchange(in_quotes, false) ? "\"" : "\"\"") << "\n\tdb ";
    }
    out_ << (in_quotes ? "\", 0\n" : "0\n");
}

void Printer::print_constants() {
    if (program_.reals().empty() && !needs_sign_mask_)
        return;
    out_ << "\nsection .rodata\nalign 16\n";
    if (needs_sign_mask_)
        out_ << "?sign:\tdq 0x8000000000000000, 0\n";
    for (std::size_t at = 0; at < program_.reals().size(); ++at) {
        const std::int64_t bits = program_.reals()[at];
        out_ << fmt::format("?real{}:\tdq {:#018x} ; {}\n", at, static_cast<std::uint64_t>(bits),
                            std::bit_cast<double>(bits));
    }
}

} // namespace polyc::x86
