#include "frontends/grace/language.hpp"

#include "frontends/common/lexicon.hpp"
#include "frontends/grace/syntax.hpp"

namespace polyc::grace {

constexpr Stages stages{.vocabulary = vocabulary,
                        .own_kinds = own_kinds,
                        .scan = scan,
                        .parse = parse,
                        .check = check,
                        .phrasebook = &phrasebook};
constexpr Lexicon lexicon{.types = "int bool string",
                          .constants = "true false",
                          .line_comment = "//",
                          .escape = "\\",
                          .continuation = "\\"};

Language language() {
    return {"grace", "Grace", {}, {".grc"}, translate<stages>, nullptr, &lexicon};
}

} // namespace polyc::grace
