// LPIS, the simple imperative language of the Universidade do Minho. See docs/languages/lpis.md.
#pragma once

#include "frontends/common/language.hpp"

namespace polyc::lpis {

Language language();

} // namespace polyc::lpis
