#include "backends/x86/debug/entries.hpp"

namespace polyc::x86::debug {

std::string& Entry::begin(Attribute attribute, Form form) {
    add_byte(shape_, attribute);
    add_byte(shape_, form);
    return values_.bytes;
}

Entry& Entry::text(Attribute attribute, std::string_view value) {
    add_text(begin(attribute, Form::String), value);
    return *this;
}

Entry& Entry::number(Attribute attribute, std::uint64_t value) {
    add_unsigned(begin(attribute, Form::Udata), value);
    return *this;
}

Entry& Entry::flag(Attribute attribute, bool is_set) {
    if (is_set)
        begin(attribute, Form::FlagPresent);
    return *this;
}

Entry& Entry::reference(Attribute attribute, Reference entry) {
    if (entry != 0) {
        begin(attribute, Form::Ref4);
        values_.add_number(entry, 4);
    }
    return *this;
}

Entry& Entry::offset(Attribute attribute, SectionId section, std::size_t bytes) {
    begin(attribute, Form::SecOffset);
    values_.add_address(section, static_cast<std::int32_t>(bytes));
    return *this;
}

Entry& Entry::address(Attribute attribute, const Target& target, SymbolId symbol,
                      std::uint32_t bytes) {
    begin(attribute, Form::Addr);
    if (symbol)
        add_address(values_, target, symbol, bytes);
    else
        values_.add_number(0, target.word);
    return *this;
}

Entry& Entry::steps(Attribute attribute, std::string_view program) {
    add_unsigned(begin(attribute, Form::Exprloc), program.size());
    values_.bytes += program;
    return *this;
}

Entry& Entry::steps(Attribute attribute, const Target& target, SymbolId symbol,
                    std::string_view program) {
    add_unsigned(begin(attribute, Form::Exprloc), 1 + target.word + program.size());
    add_byte(values_.bytes, Step::Addr);
    add_address(values_, target, symbol);
    values_.bytes += program;
    return *this;
}

void Shapes::write(Section& out, const Entry& entry, bool has_children) {
    std::string shape;
    add_byte(shape, entry.tag_);
    add_byte(shape, has_children);
    shape += entry.shape_;
    const auto [known, is_new] = codes_.try_emplace(shape, codes_.size() + 1);
    if (is_new) {
        add_unsigned(table_.bytes, known->second);
        table_.bytes += shape;
        table_.add_number(0, 2);
    }
    add_unsigned(out.bytes, known->second);
    append(out, entry.values_);
}

} // namespace polyc::x86::debug
