// What each name in a file stands for. The checker has bound most of them. It never saw those in
// text that did not parse, so they are looked up here, in the scopes of the checked tree.
#pragma once

#include "tools/lsp/analysis.hpp"

namespace polyc::lsp {

std::vector<Occurrence> find_occurrences(const Analysis& analysis);

/// The symbols that a name written at the cursor could stand for, from the innermost scope out.
/// The analysis must have a tree.
std::vector<checked::SymbolId> symbols_in_scope(const Analysis& analysis, Position cursor);

} // namespace polyc::lsp
