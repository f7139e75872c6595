#include "frontends/lpis/language.hpp"

#include "frontends/lpis/syntax.hpp"

namespace polyc::lpis {

constexpr Stages stages{.vocabulary = vocabulary,
                        .own_kinds = own_kinds,
                        .scan = scan,
                        .parse = parse,
                        .check_syntax = check_syntax,
                        .check = check};

Language language() {
    return {"lpis", "LPIS", {}, {".lpis"}, translate<stages>};
}

} // namespace polyc::lpis
