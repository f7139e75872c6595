// GR8, as the rest of polyc sees it. docs/languages/gr8.md describes the language.
#pragma once

#include "frontends/common/language.hpp"

namespace polyc::gr8 {

Language language();

} // namespace polyc::gr8
