// Prints sections of data.
#include "backends/x86/print/printer.hpp"

#include <fmt/core.h>

namespace polyc::x86 {
namespace {

/// In the order of `SectionKind`.
constexpr std::array section_names = {".data", ".bss", ".rodata"};

} // namespace

void Printer::print_section(const FinalSection& section) {
    set_position({});
    out_ << "\nsection " << section_names[static_cast<std::size_t>(section.kind)]
         << " align=" << std::int64_t{section_alignment} << '\n';
    quoter_.forget_line();
    for (const FinalObject& object : section.objects) {
        print_object(object);
        flush();
    }
}

void Printer::print_object(const FinalObject& object) {
    set_position(object.position);
    print_definition(object.symbol, "data");
    if (object.text) {
        assert(object.zero_bytes == 1);
        print_text(*object.text);
        return;
    }
    for (const FinalElement& element : object.elements)
        print_element(element, object.element_type);
    if (object.elements.empty())
        out_ << "\tresb " << object.zero_bytes << '\n';
    else if (object.zero_bytes > 0)
        out_ << "\ttimes " << object.zero_bytes << " db 0\n";
}

void Printer::print_element(const FinalElement& element, ir::Type type) {
    const int size = ir::size_of(type);
    if (size == 1)
        out_ << "\tdb ";
    else
        out_ << (size == 4 ? "\tdd " : "\tdq ");

    if (element.symbol) {
        write_name(out_, symbols_[element.symbol]);
    } else if (type == ir::Type::F64) {
        out_ << fmt::format("{:#018x}", static_cast<std::uint64_t>(element.bits));
        if (options_.comments)
            out_ << fmt::format(" ; {}", std::bit_cast<double>(element.bits));
    } else {
        out_ << element.bits;
    }
    out_ << '\n';
}

/// Prints the bytes and one zero after them. Plain characters go in quotes and all others as
/// numbers, so no text can end its line.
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

} // namespace polyc::x86
