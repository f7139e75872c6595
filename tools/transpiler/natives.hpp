// The functions that a program in C may need besides its own: some of the standard library, and
// helpers that are written in C because no other language can say them.
#pragma once

#include "tools/transpiler/draft.hpp"

namespace polyc::transpiler {

struct Native {
    enum Kind : std::uint8_t { Pure, MayFail, Talks };

    std::string_view name;
    Kind kind;
    std::string_view headers; ///< With spaces between them.
    /// Empty for a function of the standard library. `$` marks the name of a native, or else a
    /// word that depends on the width of the source's integers.
    std::string_view text = {};
    /// For a function of the course's library, how many parameters it has. Otherwise -1.
    int parameters = -1;
};

/// Each comes after those that it uses.
std::span<const Native> all_natives();

/// Makes `symbol` stand for a native, and adds those that this uses.
void bind_native(Draft& draft, SymbolId symbol, const Native& native);

ExpressionId call_native(Draft& draft, std::string_view name, TypeId result,
                         const Expressions& arguments);

/// The native's text, with the names that the symbols have now.
std::string text_of(const Draft& draft, const Native& native);

/// The standard headers that the program needs, but for `stdbool.h`.
std::set<std::string_view> headers_of(const Draft& draft);

/// Whether C, with these headers, keeps a name from a variable or a function.
bool is_reserved_in_c(std::string_view name, bool is_global,
                      const std::set<std::string_view>& headers);

} // namespace polyc::transpiler
