// Writes a hover for people to read. In Markdown the user's own text is escaped, so it stays text.
#pragma once

#include "tools/lsp/features.hpp"

namespace polyc::lsp {

std::string as_plain_text(const Hover& hover);
/// `language` names the colours of the code.
std::string as_markdown(const Hover& hover, std::string_view language);

} // namespace polyc::lsp
