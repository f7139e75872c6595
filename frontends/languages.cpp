#include "frontends/languages.hpp"

#if __has_include("frontends/cedilha/CMakeLists.txt")
#include "frontends/cedilha/language.hpp"
#endif
#if __has_include("frontends/gr8/CMakeLists.txt")
#include "frontends/gr8/language.hpp"
#endif
#if __has_include("frontends/grace/CMakeLists.txt")
#include "frontends/grace/language.hpp"
#endif
#if __has_include("frontends/lpis/CMakeLists.txt")
#include "frontends/lpis/language.hpp"
#endif
#if __has_include("frontends/mml/CMakeLists.txt")
#include "frontends/mml/language.hpp"
#endif

namespace polyc {

std::vector<Language> builtin_languages() {
    return {
#if __has_include("frontends/gr8/CMakeLists.txt")
        gr8::language(),
#endif
#if __has_include("frontends/mml/CMakeLists.txt")
            mml::language(),
#endif
#if __has_include("frontends/cedilha/CMakeLists.txt")
            cedilha::language(),
#endif
#if __has_include("frontends/lpis/CMakeLists.txt")
            lpis::language(),
#endif
#if __has_include("frontends/grace/CMakeLists.txt")
            grace::language(),
#endif
    };
}

} // namespace polyc
