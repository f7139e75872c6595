// Tells what a file really is, when it is not what its name says.
#pragma once

#include "compiler/language_list.hpp"

namespace polyc {

/// Such as "a binary file (a PDF document)", or nothing for text in any encoding.
std::string_view binary_kind(std::string_view bytes);

/// The language whose grammar accepts a file that the grammar of `claimed` refuses, or null.
const Language* true_language(const SourceFile& file, const Language& claimed,
                              const LanguageList& languages);

} // namespace polyc
