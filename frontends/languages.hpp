// The list of the languages that come with polyc.
#pragma once

#include "frontends/common/language.hpp"

namespace polyc {

std::vector<Language> builtin_languages();

} // namespace polyc
