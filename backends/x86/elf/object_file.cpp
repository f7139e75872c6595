// Makes a `.o` file, in which every address is left to the linker.
#include "backends/x86/elf/elf.hpp"
#include "backends/x86/elf/file.hpp"

#include <deque>

namespace polyc::x86 {
namespace {

/// Fills in the file's symbols, and gives the number of each of the object's. The first ones stand
/// for the sections, so that a relocation can refer to those.
IdVector<SymbolId, std::uint32_t> add_symbols(const Object& object, elf::File& file) {
    for (const SectionId section : object.sections.ids()) {
        file.symbols.push_back({.name = {},
                                .type = STT_SECTION,
                                .section = static_cast<std::uint16_t>(section.index + 1)});
    }
    // Without this, ld would add one with the name of the temporary file.
    file.symbols.push_back({.name = "polyc", .type = STT_FILE, .section = SHN_ABS});
    IdVector<SymbolId, std::uint32_t> numbers(object.symbols.size());
    for (const bool locals : {true, false}) {
        for (const SymbolId id : object.symbols.ids()) {
            const Symbol& symbol = object.symbols[id];
            if ((symbol.binding == Binding::Local) == locals &&
                (symbol.is_used || object.definitions[id].section)) {
                file.symbols.push_back(elf::describe(id, object));
                numbers[id] = file.symbols.size();
            }
        }
    }
    return numbers;
}

/// i386 leaves each addend in the section's bytes, while x86-64 moves it into the table.
std::string relocation_table(Section& section, Architecture architecture,
                             const IdVector<SymbolId, std::uint32_t>& numbers) {
    std::string table;
    for (const Relocation& relocation : section.relocations) {
        const std::uint32_t symbol =
            relocation.symbol ? numbers[relocation.symbol] : relocation.section.index + 1;
        if (architecture == Architecture::I386) {
            const std::uint32_t type = relocation.is_relative ? R_386_PC32 : R_386_32;
            elf::append_record(table, Elf32_Rel{relocation.offset, ELF32_R_INFO(symbol, type)});
        } else {
            const std::uint32_t type = relocation.is_relative ? R_X86_64_PC32 : R_X86_64_32;
            elf::append_record(table, Elf64_Rela{relocation.offset, ELF64_R_INFO(symbol, type),
                                                 section.word_at(relocation.offset)});
            section.set_word(relocation.offset, 0);
        }
    }
    return table;
}

} // namespace

elf::Section elf::describe(const x86::Section& section) {
    // In the order of `Purpose`.
    constexpr std::array<std::uint32_t, 5> flags = {
        SHF_ALLOC | SHF_EXECINSTR, SHF_ALLOC, SHF_ALLOC | SHF_WRITE, SHF_ALLOC | SHF_WRITE, 0};
    return {.name = section.name,
            .type = static_cast<std::uint32_t>(section.purpose == Purpose::Zeros ? SHT_NOBITS
                                                                                 : SHT_PROGBITS),
            .flags = flags.at(static_cast<std::size_t>(section.purpose)),
            .alignment = static_cast<std::uint64_t>(section.alignment),
            .bytes = section.bytes,
            .zero_bytes = section.zero_bytes};
}

elf::Symbol elf::describe(SymbolId symbol, const Object& object) {
    // In the order of `Binding`.
    constexpr std::array<std::uint8_t, 4> bindings = {STB_LOCAL, STB_GLOBAL, STB_WEAK, STB_GLOBAL};
    Symbol described = {object.symbols[symbol].name,
                        bindings.at(static_cast<std::size_t>(object.symbols[symbol].binding))};
    if (const Definition& definition = object.definitions[symbol]; definition.section) {
        described.type = definition.section == code_section ? STT_FUNC : STT_OBJECT;
        described.section = definition.section.index + 1;
        described.value = definition.offset;
        described.size = definition.size;
    }
    return described;
}

std::string object_file(Object object) {
    const bool is_i386 = object.architecture == Architecture::I386;
    elf::File file = {.architecture = object.architecture, .type = ET_REL};
    for (const Section& section : object.sections)
        file.sections.push_back(elf::describe(section));
    const IdVector<SymbolId, std::uint32_t> numbers = add_symbols(object, file);

    std::deque<std::string> tables;
    for (const SectionId id : object.sections.ids()) {
        Section& section = object.sections[id];
        if (section.relocations.empty())
            continue;
        file.sections.push_back(
            {.name = (is_i386 ? ".rel" : ".rela") + section.name,
             .type = static_cast<std::uint32_t>(is_i386 ? SHT_REL : SHT_RELA),
             .flags = SHF_INFO_LINK,
             .alignment = is_i386 ? 4U : 8U,
             .bytes = tables.emplace_back(relocation_table(section, object.architecture, numbers)),
             .applies_to = id.index + 1});
    }
    file.sections.push_back({".note.GNU-stack"}); // This says that the stack holds no code.
    return elf::write(file);
}

} // namespace polyc::x86
