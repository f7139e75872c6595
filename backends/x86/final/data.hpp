// Final data: what each section holds, in its order.
#pragma once

#include "backends/x86/symbols.hpp"

#include <array>
#include <optional>
#include <string_view>
#include <vector>

namespace polyc::x86 {

/// The first value of one element: the address of `symbol` if there is one, and otherwise `bits`.
struct FinalElement {
    SymbolId symbol = {};
    PlaceId place = {}; ///< If set, the address is that of this place in the function `symbol`.
    std::int64_t bits = 0;
};

/// A variable or a constant. Its bytes are `text` or `elements`, and then `zero_bytes` zeros.
struct FinalObject {
    SymbolId symbol; ///< None for a part of the table of places.
    Position position = {};
    ir::Type element_type = ir::Type::I8;
    std::optional<std::string_view> text =
        {}; ///< A view into the IR's module, or the table of places.
    std::vector<FinalElement> elements = {};
    std::int64_t zero_bytes = 0;
};

enum class SectionKind : std::uint8_t { Data, Zeros, ReadOnly, Places };

constexpr std::string_view name_of(SectionKind kind) {
    constexpr std::array names = {".data", ".bss", ".rodata", "polyc_places"};
    return names.at(static_cast<std::size_t>(kind));
}

/// A section starts at a multiple of this. The tables of several modules must join without a gap.
constexpr int alignment_of(SectionKind kind) {
    return kind == SectionKind::Places ? 4 : 16;
}

/// The objects lie end to end. Their order is such that each is aligned without any padding.
struct FinalSection {
    SectionKind kind;
    std::vector<FinalObject> objects = {};
    int alignment = alignment_of(kind); ///< Vectors may need more than that.
};

} // namespace polyc::x86
