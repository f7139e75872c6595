// Encodes sections of data.
#include "backends/x86/encode/encoder.hpp"

namespace polyc::x86 {
namespace {

Purpose purpose_of(SectionKind kind) {
    if (kind == SectionKind::Data)
        return Purpose::Variables;
    return kind == SectionKind::Zeros ? Purpose::Zeros : Purpose::Constants;
}

} // namespace

void Encoder::add_section(const FinalSection& section) {
    const SectionId id = object_.sections.add(
        {std::string(name_of(section.kind)), purpose_of(section.kind), section.alignment});
    for (const FinalObject& object : section.objects)
        add_object(object, id);
}

void Encoder::add_object(const FinalObject& object, SectionId id) {
    Section& section = object_.sections[id];
    const std::uint64_t start = section.size();
    if (object.text)
        section.bytes += *object.text;
    for (const FinalElement& element : object.elements) {
        if (element.place) {
            section.add_address(
                element.symbol,
                place_offsets_[first_places_[element.symbol] + element.place.index]);
        } else if (element.symbol) {
            section.add_address(element.symbol);
        } else {
            section.add_number(element.bits, ir::size_of(object.element_type));
        }
    }
    if (section.purpose == Purpose::Zeros)
        section.zero_bytes += object.zero_bytes;
    else
        section.bytes.append(object.zero_bytes, '\0');
    if (object.symbol)
        definition_of(object.symbol) = {id, start, section.size() - start};
}

} // namespace polyc::x86
