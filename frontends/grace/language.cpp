#include "frontends/grace/language.hpp"

#include "frontends/grace/syntax.hpp"

namespace polyc::grace {

constexpr Stages stages{.vocabulary = vocabulary,
                        .own_kinds = own_kinds,
                        .scan = scan,
                        .parse = parse,

                        .check = check};

Language language() {
    return {"grace", "Grace", {}, {".grc"}, translate<stages>};
}

} // namespace polyc::grace
