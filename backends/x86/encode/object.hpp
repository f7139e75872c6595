// A module as bytes that have no addresses yet. backends/x86/elf makes a file of it.
#pragma once

#include "backends/x86/symbols.hpp"
#include "backends/x86/x86.hpp"

#include <bit>
#include <cstring>
#include <string>
#include <vector>

namespace polyc::x86 {

using SectionId = Id<struct SectionTag>;

/// Four bytes that will hold an address. Until then they hold what is to be added to it.
struct Relocation {
    std::uint32_t offset = 0; ///< Where the bytes are in their section.
    SymbolId symbol = {};
    SectionId section = {}; ///< Without a symbol, the address is that of this section's start.
    /// The address is counted from the four bytes themselves, as a call's is.
    bool is_relative = false;
};

/// What a section is for, which decides what the program may do with its memory.
enum class Purpose : std::uint8_t {
    Code,
    Constants,
    Variables,
    Zeros, ///< Variables that start as zero, and so take no room in the file.
    Debug, ///< For the debugger. It is not loaded, and its address is 0.
};

struct Section {
    std::string name;
    Purpose purpose = Purpose::Debug;
    int alignment = 1;
    std::string bytes = {};
    std::uint64_t zero_bytes = 0; ///< The size of a section of `Zeros`, which has no `bytes`.
    std::vector<Relocation> relocations = {};

    std::uint64_t size() const { return bytes.size() + zero_bytes; }

    /// Appends the lowest `count` bytes of `number`, the least first.
    void add_number(std::uint64_t number, int count) {
        bytes.append(reinterpret_cast<const char*>(&number), count);
    }
    /// Appends the address of a symbol, plus `addend`.
    void add_address(SymbolId symbol, std::int32_t addend = 0) {
        relocations.push_back({static_cast<std::uint32_t>(bytes.size()), symbol});
        add_number(addend, 4);
    }
    /// Appends the address of a section, plus `addend`.
    void add_address(SectionId section, std::int32_t addend = 0) {
        relocations.push_back({static_cast<std::uint32_t>(bytes.size()), {}, section});
        add_number(addend, 4);
    }

    std::int32_t word_at(std::size_t offset) const {
        std::int32_t word = 0;
        std::memcpy(&word, &bytes[offset], sizeof word);
        return word;
    }
    void set_word(std::size_t offset, std::uint32_t word) {
        std::memcpy(&bytes[offset], &word, sizeof word);
    }
};
static_assert(std::endian::native == std::endian::little, "numbers are copied as they are");

/// Where a symbol's bytes are.
struct Definition {
    SectionId section = {}; ///< None if the module does not define the symbol.
    std::uint64_t offset = 0;
    std::uint64_t size = 0;
};

struct Object {
    Architecture architecture = Architecture::X64;
    IdVector<SectionId, Section> sections = {};
    IdVector<SymbolId, Symbol> symbols = {};
    IdVector<SymbolId, Definition> definitions = {};
};

/// Every object starts with its code.
inline constexpr SectionId code_section{0};

} // namespace polyc::x86
