// Writes the table of places, from which librts finds the line of a run-time error and the calls
// that led to it. runtime/native/places.hpp gives the layout.
#pragma once

#include "backends/x86/final/code.hpp"
#include "backends/x86/final/data.hpp"
#include "backends/x86/machine.hpp"
#include "support/quotation.hpp"

namespace polyc::x86 {

class PlaceTable {
public:
    PlaceTable(const ir::Module& module, SymbolTable& symbols, const Sources& sources)
        : module_(module), symbols_(symbols), lines_(sources) {}

    /// Fills in `code.places`, and adds the function's part of the table.
    void add(const ir::Function& source, FrameShape frame, FinalFunction& code);

    // These two follow the last function.
    FinalObject names() const;
    FinalSection take_section() { return std::move(section_); }

private:
    using Words = std::vector<FinalElement>;

    void add_site(const ir::Function& source, FaultSite site, FinalFunction& code);
    std::uint32_t body_of(const ir::Function& source, ir::InlinedCallId call, Position inside);
    void add_body(std::string_view function, Position inside, std::uint32_t call_line,
                  std::uint32_t caller);
    /// 0 for the position that is nowhere.
    std::uint32_t line_of(Position position);
    std::uint32_t offset_of(std::string_view name);

    const ir::Module& module_;
    SymbolTable& symbols_;
    LineQuoter lines_;
    FinalSection section_ = {SectionKind::Places};
    std::string names_;
    std::unordered_map<std::string_view, std::uint32_t> offsets_; ///< Of each name in `names_`.

    // The rows of the current function.
    Words bodies_;
    Words places_;
    Words checks_;
    IdVector<ir::InlinedCallId, std::uint32_t> body_numbers_; ///< 0 until the body has a row.
    std::pair<std::uint32_t, std::uint32_t> last_place_;      ///< Its line and its body.
};

} // namespace polyc::x86
