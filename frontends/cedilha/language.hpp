// Ç, the small C of the Universidade Federal da Bahia. See docs/languages/cedilha.md.
#pragma once

#include "frontends/common/language.hpp"

namespace polyc::cedilha {

Language language();

} // namespace polyc::cedilha
