// Writes the files by which editors colour each language. They are made from the lexers' own
// vocabularies whenever polyc is built, so they cannot fall behind a language.
#pragma once

#include "compiler/language_list.hpp"

namespace polyc::syntax {

/// Fills `vim/` and `vscode/` inside `folder`, which is made if need be.
void write_syntax_files(const LanguageList& languages, const std::string& folder);

} // namespace polyc::syntax
