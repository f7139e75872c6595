// Shows a declaration as its author wrote it. Quoting the tokens gives every language its own
// spelling, without a printer for each.
#pragma once

#include "tools/lsp/analysis.hpp"

namespace polyc::lsp {

/// A line, or a variable with its initial value, is cut after about this many bytes.
inline constexpr std::size_t longest_quotation = 160;

/// A declaration on one line, without any body.
struct Heading {
    struct Part {
        std::size_t start;
        std::size_t end;
    };

    std::string text;
    std::vector<Part> parameters = {}; ///< Where each is in the text.
};

/// The function that a symbol names, or that a variable is declared to hold. Null if there is none.
checked::FunctionId function_of(const checked::Tree& tree, checked::SymbolId symbol);

/// For a parameter, it is the heading of its function.
Heading heading_of(const Analysis& analysis, checked::SymbolId symbol);
Heading heading_of(const Analysis& analysis, checked::FunctionId function);

/// The comment on a symbol's declaration, without its marks. It may be empty.
std::string comment_of(const Analysis& analysis, checked::SymbolId symbol);

/// As the language spells it. Empty if a mistake hides the type.
std::string spell_type(const checked::Tree& tree, checked::SymbolId symbol);

} // namespace polyc::lsp
