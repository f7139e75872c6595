// DWARF describes a program as a tree of entries, each with a tag and some attributes. Only their
// values are stored with the entry. The rest is its shape, which alike entries share.
#pragma once

#include "backends/x86/debug/dwarf.hpp"

#include <map>

namespace polyc::x86::debug {

/// Where an entry is in its unit. 0 refers to nothing, and so stands for the type `void`.
using Reference = std::uint32_t;

class Entry {
public:
    explicit Entry(Tag tag) : tag_(tag) {}

    Entry& text(Attribute attribute, std::string_view value);
    Entry& number(Attribute attribute, std::uint64_t value);
    // These two add nothing for `false` and for 0.
    Entry& flag(Attribute attribute, bool is_set = true);
    Entry& reference(Attribute attribute, Reference entry);
    Entry& offset(Attribute attribute, SectionId section, std::size_t bytes);
    /// Without a symbol, the address is 0.
    Entry& address(Attribute attribute, const Target& target, SymbolId symbol,
                   std::uint32_t bytes = 0);
    Entry& steps(Attribute attribute, std::string_view program);
    /// Steps that start from the address of `symbol`.
    Entry& steps(Attribute attribute, const Target& target, SymbolId symbol,
                 std::string_view program);

private:
    friend class Shapes;
    /// How a value is stored.
    enum class Form : std::uint8_t {
        Addr = 0x01,
        String = 0x08,
        Udata = 0x0F,
        Ref4 = 0x13,
        SecOffset = 0x17,
        Exprloc = 0x18,
        FlagPresent = 0x19,
    };

    std::string& begin(Attribute attribute, Form form);

    Tag tag_;
    std::string shape_; ///< Each attribute, and the form of its value.
    Section values_ = {""};
};

/// Writes entries, and adds each new shape to the table of abbreviations.
class Shapes {
public:
    explicit Shapes(Section& table) : table_(table) {}

    void write(Section& out, const Entry& entry) { write(out, entry, false); }
    /// The entries that follow are the children of this one, up to `close`.
    void open(Section& out, const Entry& entry) { write(out, entry, true); }
    static void close(Section& out) { add_byte(out.bytes, 0); }
    void finish() { add_byte(table_.bytes, 0); }

private:
    void write(Section& out, const Entry& entry, bool has_children);

    Section& table_;
    std::map<std::string, std::size_t> codes_;
};

} // namespace polyc::x86::debug
