// Grace, the teaching language of the Universidade Estadual de Maringá.
// See docs/languages/grace.md.
#pragma once

#include "frontends/common/language.hpp"

namespace polyc::grace {

Language language();

} // namespace polyc::grace
