// What the language server knows about a text, for the page's editor. A place is an offset in
// UTF-16 units, as JavaScript counts them.
#pragma once

#include "tools/lsp/analysis.hpp"
#include "tools/views/data.hpp"

namespace polyc::playground {

/// Three numbers for each coloured piece: its start, its end and its `lsp::Category`.
views::Json colours_json(const lsp::Analysis& analysis);
views::Json problems_json(const lsp::Analysis& analysis);
/// Null if there is nothing to say.
views::Json hover_json(const lsp::Analysis& analysis, std::size_t offset);
views::Json completions_json(const lsp::Analysis& analysis, std::size_t offset);

} // namespace polyc::playground
