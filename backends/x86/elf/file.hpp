// ELF, the format of Linux's object files and executables: as much of it as polyc needs, in a form
// that is the same for 32 and 64 bits. The constants are those of <elf.h>.
#pragma once

#include "backends/x86/encode/object.hpp"

#include <elf.h>

#include <string_view>

namespace polyc::x86::elf {

inline constexpr std::uint64_t page_bytes = 4096;

struct Section {
    std::string name;
    std::uint32_t type = SHT_PROGBITS;
    std::uint32_t flags = 0;
    std::uint64_t address = 0;
    std::uint64_t alignment = 1;
    std::string_view bytes = {};
    std::uint64_t zero_bytes = 0; ///< The size of a section of type `SHT_NOBITS`.
    std::uint32_t applies_to = 0; ///< For a table of relocations, the number of their section.

    std::uint64_t size() const { return bytes.size() + zero_bytes; }
};

struct Symbol {
    std::string_view name;
    std::uint8_t binding = STB_LOCAL;
    std::uint8_t type = STT_NOTYPE;
    std::uint16_t section = SHN_UNDEF; ///< Its number.
    std::uint64_t value = 0;           ///< An address in an executable, and otherwise an offset.
    std::uint64_t size = 0;
};

/// Sections and symbols are numbered from 1, since 0 means none. The file only views their bytes.
struct File {
    Architecture architecture = Architecture::X64;
    std::uint16_t type = ET_EXEC;
    std::uint64_t entry = 0; ///< The address at which an executable starts.
    /// In an executable, those that are loaded are in the order of their addresses.
    std::vector<Section> sections = {};
    std::vector<Symbol> symbols = {}; ///< The local ones come first.
};

/// Adds the tables of symbols and of names, and for an executable the segments to load.
std::string write(const File& file);

/// Gives the entry, the sections that are loaded, and their symbols. Throws a `Failure` if the
/// bytes are no executable for this architecture.
File read_executable(std::string_view bytes, Architecture architecture);

/// Throws the `Failure` for a damaged runtime, unless `is_sound`.
void require(bool is_sound);

// How the parts of an object look in a `.o` file.
Section describe(const x86::Section& section);
Symbol describe(SymbolId symbol, const Object& object);

constexpr std::uint64_t round_up(std::uint64_t size, std::uint64_t alignment) {
    return (size + alignment - 1) / alignment * alignment;
}

/// The records of the format, for a function that is written once for both widths.
struct Records32 {
    using Header = Elf32_Ehdr;
    using Segment = Elf32_Phdr;
    using Section = Elf32_Shdr;
    using Symbol = Elf32_Sym;
    static constexpr std::uint8_t file_class = ELFCLASS32;
    static constexpr std::uint16_t machine = EM_386;
};
struct Records64 {
    using Header = Elf64_Ehdr;
    using Segment = Elf64_Phdr;
    using Section = Elf64_Shdr;
    using Symbol = Elf64_Sym;
    static constexpr std::uint8_t file_class = ELFCLASS64;
    static constexpr std::uint16_t machine = EM_X86_64;
};

template <class Record>
void append_record(std::string& bytes, const Record& record) {
    bytes.append(reinterpret_cast<const char*>(&record), sizeof record);
}

} // namespace polyc::x86::elf
