// Lists the tokens and the syntax tree of a file, for `--emit tokens` and `--emit ast`.
#pragma once

#include "frontends/common/language.hpp"
#include "frontends/common/tree.hpp"

namespace polyc::frontend {

std::vector<OutlineItem> outline_tokens(const Tokens& tokens);
/// `own_kinds` has the names of the language's own kinds of node.
std::vector<OutlineItem> outline_tree(const Tree& tree,
                                      std::span<const std::string_view> own_kinds);

} // namespace polyc::frontend
