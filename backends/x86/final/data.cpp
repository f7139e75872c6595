// Sorts a module's globals, and the data that the back end adds, into sections.
#include "backends/x86/stages.hpp"

namespace polyc::x86 {
namespace {

/// A vector that lies across two lines of the cache takes twice as long to load or store.
constexpr int cache_line = 64;
constexpr std::int64_t least_aligned_array = 4 * cache_line;

SectionKind section_of(const ir::Global& global) {
    if (global.text)
        return SectionKind::ReadOnly;
    return global.initial.empty() ? SectionKind::Zeros : SectionKind::Data;
}

FinalElement address_of(SymbolId symbol, SymbolTable& symbols) {
    symbols.mark_used(symbol);
    return {.symbol = symbol};
}

FinalElement element_of(const ir::Datum& datum, SymbolTable& symbols) {
    if (const auto* global = std::get_if<ir::GlobalId>(&datum))
        return address_of(symbols.of(*global), symbols);
    if (const auto* function = std::get_if<ir::FunctionId>(&datum))
        return address_of(symbols.of(*function), symbols);
    return {.bits = std::get<std::int64_t>(datum)};
}

FinalObject object_of(const ir::Global& global, SymbolId symbol, SymbolTable& symbols) {
    FinalObject object = {symbol, global.position, global.element};
    if (global.text) {
        object.text = *global.text;
        object.zero_bytes = 1;
        return object;
    }
    for (const ir::Datum& datum : global.initial)
        object.elements.push_back(element_of(datum, symbols));
    object.zero_bytes = (global.count - std::ssize(global.initial)) * ir::size_of(global.element);
    return object;
}

void add_constants(const SymbolTable& symbols, FinalSection& section) {
    // Vectors and the mask are first, because SSE needs them aligned to 16 bytes.
    for (const std::size_t words : {4, 2}) {
        for (const auto& [bits, symbol] : symbols.vector_constants()) {
            if (bits.size() != words)
                continue;
            section.alignment = std::max(section.alignment, static_cast<int>(8 * words));
            section.objects.push_back({.symbol = symbol, .element_type = ir::Type::I64});
            for (const std::int64_t word : bits)
                section.objects.back().elements.push_back({.bits = word});
        }
    }
    if (symbols[symbols.sign_mask()].is_used) {
        section.objects.push_back({.symbol = symbols.sign_mask(),
                                   .element_type = ir::Type::F64,
                                   .elements = {{.bits = INT64_MIN}},
                                   .zero_bytes = 8});
    }
    for (const RealConstant& real : symbols.real_constants()) {
        section.objects.push_back({.symbol = real.symbol,
                                   .element_type = ir::Type::F64,
                                   .elements = {{.bits = real.bits}}});
    }
}

/// The power of two that a global's address and its size are made multiples of.
int boundary_of(const ir::Global& global, const Options& options) {
    const int size = ir::size_of(global.element);
    const bool is_long_array = !global.text && global.count * size >= least_aligned_array;
    return is_long_array && options.optimise ? cache_line : size;
}

void add_trampoline_pointers(SymbolTable& symbols, FinalSection& section) {
    for (const Trampoline& trampoline : symbols.trampolines()) {
        if (symbols[trampoline.pointer].is_used) {
            section.objects.push_back({.symbol = trampoline.pointer,
                                       .element_type = ir::Type::Ptr,
                                       .elements = {address_of(trampoline.course_name, symbols)}});
        }
    }
}

} // namespace

std::vector<FinalSection> lay_out_data(ModuleContext& context) {
    std::vector<FinalSection> sections = {
        {SectionKind::Data}, {SectionKind::Zeros}, {SectionKind::ReadOnly}};
    const auto section = [&](SectionKind kind) -> FinalSection& {
        return sections[static_cast<std::size_t>(kind)];
    };
    add_constants(context.symbols, section(SectionKind::ReadOnly));
    add_trampoline_pointers(context.symbols, section(SectionKind::ReadOnly));

    // The widest elements go first, so that nothing needs aligning: thousands of alignments take
    // yasm minutes.
    for (const int boundary : {cache_line, 8, 4, 1}) {
        for (const ir::GlobalId id : context.module.globals.ids()) {
            const ir::Global& global = context.module[id];
            if (global.linkage == ir::Linkage::External ||
                boundary_of(global, context.options) != boundary)
                continue;
            FinalSection& home = section(section_of(global));
            home.alignment = std::max(home.alignment, boundary);
            home.objects.push_back(object_of(global, context.symbols.of(id), context.symbols));
            home.objects.back().zero_bytes +=
                -(global.count * ir::size_of(global.element)) & (boundary - 1);
        }
    }
    if (context.symbols[context.symbols.place_names()].is_used) {
        section(SectionKind::ReadOnly).objects.push_back(context.places.names());
        sections.push_back(context.places.take_section());
    }
    std::erase_if(sections, [](const FinalSection& each) { return each.objects.empty(); });
    return sections;
}

} // namespace polyc::x86
