#include "frontends/languages.hpp"

#include "frontends/cedilha/language.hpp"
#include "frontends/gr8/language.hpp"
#include "frontends/grace/language.hpp"
#include "frontends/lpis/language.hpp"
#include "frontends/mml/language.hpp"

namespace polyc {

std::vector<Language> builtin_languages() {
    return {gr8::language(), mml::language(), cedilha::language(), lpis::language(),
            grace::language()};
}

} // namespace polyc
