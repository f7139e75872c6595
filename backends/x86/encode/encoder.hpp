// Turns final code and data into bytes: the printer's twin, which does the assembler's work. Its
// one choice is the size of each jump.
#pragma once

#include "backends/x86/encode/object.hpp"
#include "backends/x86/final/code.hpp"
#include "backends/x86/final/data.hpp"

namespace polyc::x86 {

class Encoder {
public:
    explicit Encoder(Architecture architecture);

    /// All functions must come before the first section.
    void add_function(const FinalFunction& function);
    /// Where in the section of code each instruction of the latest function starts, and then where
    /// the function ends.
    std::span<const std::uint32_t> offsets() const { return offsets_; }

    void add_section(const FinalSection& section);
    Object finish(const SymbolTable& symbols);

private:
    /// A part of a function whose size depends on where things are: a jump to a label, or the
    /// no-ops that align a block.
    struct Gap {
        std::uint32_t instruction;  ///< The jump, or the block's first instruction.
        std::uint32_t fixed_before; ///< How many of the function's other bytes come before it.
        std::uint32_t size = 0;
        std::uint32_t start = 0;     ///< Its offset in the section.
        std::uint32_t alignment = 0; ///< 0 for a jump.
    };
    /// A label is found by the bytes of both kinds that come before it.
    struct Label {
        std::uint32_t fixed_before = 0;
        std::uint32_t gaps_before = 0;
    };

    // code.cpp
    void encode_fixed_parts(const FinalFunction& function);
    void size_gaps(const FinalFunction& function);
    void join_parts(const FinalFunction& function);
    std::int32_t distance_of(const Gap& jump, const FinalFunction& function) const;
    Definition& definition_of(SymbolId symbol);

    // data.cpp
    void add_object(const FinalObject& object, SectionId id);

    Object object_;
    /// For each function, where the offsets of its places start in `place_offsets_`.
    IdVector<SymbolId, std::uint32_t> first_places_;
    std::vector<std::uint32_t> place_offsets_;

    // The rest is about the current function, and is kept only so that its memory is reused.
    std::uint32_t start_ = 0;
    std::string fixed_; ///< Every instruction but the jumps to labels, end to end.
    std::vector<Relocation> relocations_;
    std::vector<Gap> gaps_;
    IdVector<LabelId, Label> labels_;
    std::vector<std::uint32_t> offsets_;
};

} // namespace polyc::x86
