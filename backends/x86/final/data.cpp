// Sorts a module's globals, and the data that the back end adds, into sections.
#include "backends/x86/stages.hpp"

namespace polyc::x86 {
namespace {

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
    // The mask is first because `xorps` needs its memory operand aligned to 16 bytes.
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
    for (const int size : {8, 4, 1}) {
        for (const ir::GlobalId id : context.module.globals.ids()) {
            const ir::Global& global = context.module[id];
            if (global.linkage != ir::Linkage::External && ir::size_of(global.element) == size) {
                section(section_of(global))
                    .objects.push_back(object_of(global, context.symbols.of(id), context.symbols));
            }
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
