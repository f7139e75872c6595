// DWARF 4, the format in which debuggers read about a program: the codes that polyc uses, with the
// standard's names, and its way of writing numbers.
#pragma once

#include "backends/x86/encode/object.hpp"
#include "backends/x86/target.hpp"

namespace polyc::x86::debug {

inline constexpr int dwarf_version = 4;

/// What an entry describes.
enum class Tag : std::uint8_t {
    ArrayType = 0x01,
    FormalParameter = 0x05,
    LexicalBlock = 0x0B,
    PointerType = 0x0F,
    CompileUnit = 0x11,
    SubroutineType = 0x15,
    Typedef = 0x16,
    InlinedSubroutine = 0x1D,
    SubrangeType = 0x21,
    BaseType = 0x24,
    Subprogram = 0x2E,
    Variable = 0x34,
};

enum class Attribute : std::uint8_t {
    Location = 0x02,
    Name = 0x03,
    ByteSize = 0x0B,
    StmtList = 0x10,
    LowPc = 0x11,
    HighPc = 0x12,
    Language = 0x13,
    CompDir = 0x1B,
    Inline = 0x20,
    Producer = 0x25,
    Prototyped = 0x27,
    AbstractOrigin = 0x31,
    Artificial = 0x34,
    CallingConvention = 0x36,
    Count = 0x37,
    DeclFile = 0x3A,
    DeclLine = 0x3B,
    Encoding = 0x3E,
    External = 0x3F,
    FrameBase = 0x40,
    Type = 0x49,
    Ranges = 0x55,
    CallFile = 0x58,
    CallLine = 0x59,
    MainSubprogram = 0x6A,
};

/// The operations of the stack machine with which a debugger works out where a variable is.
enum class Step : std::uint8_t {
    Addr = 0x03,
    Constu = 0x10,
    Mul = 0x1E,
    PlusUconst = 0x23,
    Regx = 0x90,
    Fbreg = 0x91,
    Bregx = 0x92,
    DerefSize = 0x94,
    CallFrameCfa = 0x9C,
    ImplicitValue = 0x9E,
    StackValue = 0x9F,
};

template <class Code>
void add_byte(std::string& bytes, Code code) {
    bytes += static_cast<char>(code);
}

/// LEB128: seven bits in each byte, whose top bit says that more follow.
inline void add_unsigned(std::string& bytes, std::uint64_t number) {
    for (; number >= 0x80; number >>= 7)
        add_byte(bytes, number | 0x80);
    add_byte(bytes, number);
}

inline void add_signed(std::string& bytes, std::int64_t number) {
    for (; number < -0x40 || number >= 0x40; number >>= 7)
        add_byte(bytes, number | 0x80);
    add_byte(bytes, number & 0x7F);
}

inline void add_text(std::string& bytes, std::string_view text) {
    (bytes += text.substr(0, text.find('\0'))) += '\0';
}

/// An address takes a whole word here, although all of ours fit in four bytes.
inline void add_address(Section& section, const Target& target, SymbolId symbol,
                        std::uint32_t offset = 0) {
    section.add_address(symbol, static_cast<std::int32_t>(offset));
    section.add_number(0, target.word - 4);
}

inline void append(Section& section, const Section& more) {
    for (Relocation relocation : more.relocations) {
        relocation.offset += section.bytes.size();
        section.relocations.push_back(relocation);
    }
    section.bytes += more.bytes;
}

/// Many parts of DWARF start with the number of bytes that follow. This leaves room for it.
inline std::size_t begin_counted(Section& section) {
    section.add_number(0, 4);
    return section.bytes.size();
}

inline void end_counted(Section& section, std::size_t start) {
    section.set_word(start - 4, section.bytes.size() - start);
}

/// The number that each target's ABI gives a register.
inline int number_of(Register reg, const Target& target) {
    constexpr std::array first_eight = {0, 2, 1, 3, 7, 6, 4, 5};
    const int index = static_cast<int>(reg.index);
    if (is_sse(reg))
        return index - static_cast<int>(xmm0.index) + (target.word == 4 ? 21 : 17);
    return target.word == 4 || reg >= r8 ? index : first_eight.at(index);
}

} // namespace polyc::x86::debug
