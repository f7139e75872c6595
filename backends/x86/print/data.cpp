// Prints sections of data.
#include "backends/x86/print/printer.hpp"

#include <fmt/core.h>

namespace polyc::x86 {
namespace {

constexpr std::size_t words_per_line = 16;

} // namespace

void Printer::print_section(const FinalSection& section) {
    set_position({});
    out_ << '\n';
    if (section.kind == SectionKind::Places && options_.comments)
        out_
            << "; After a run-time error, librts looks up here the source line of each .P label.\n";
    out_ << "section " << name_of(section.kind) << " align=" << std::int64_t{section.alignment}
         << '\n';
    quoter_.forget_line();
    for (const FinalObject& object : section.objects) {
        if (object.symbol)
            print_object(object);
        else
            print_words(object);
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

/// Prints a part of the table of places, which few will read, with many elements on a line.
void Printer::print_words(const FinalObject& object) {
    for (std::span<const FinalElement> rest = object.elements; !rest.empty();) {
        const std::size_t count = std::min(rest.size(), words_per_line);
        Pen pen = out_.lend_pen(count * (longest_name_ + 2 * longest_number)) << "\tdd";
        for (const FinalElement& element : rest.first(count)) {
            pen << ' ';
            if (element.symbol)
                write_name(pen, symbols_[element.symbol]);
            else
                pen << element.bits;
            if (element.place)
                pen << ".P" << std::int64_t{element.place.index};
            pen << ',';
        }
        --pen.next; // No comma follows the last element.
        out_.take_back(pen << '\n');
        rest = rest.subspan(count);
    }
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
