// MML, as the rest of polyc sees it. docs/languages/mml.md describes the language.
#pragma once

#include "frontends/common/language.hpp"

namespace polyc::mml {

Language language();

} // namespace polyc::mml
