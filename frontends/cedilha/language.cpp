#include "frontends/cedilha/language.hpp"

#include "frontends/cedilha/syntax.hpp"

namespace polyc::cedilha {

constexpr Stages stages{.vocabulary = vocabulary,
                        .own_kinds = own_kinds,
                        .scan = scan,
                        .parse = parse,
                        .check_syntax = check_syntax,
                        .check = check};

Language language() {
    return {"cedilha", "Ç", {"ç", "Ç"}, {".ced", ".ç"}, translate<stages>};
}

} // namespace polyc::cedilha
