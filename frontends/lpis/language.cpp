#include "frontends/lpis/language.hpp"

#include "frontends/common/lexicon.hpp"
#include "frontends/lpis/syntax.hpp"

namespace polyc::lpis {

constexpr Stages stages{.vocabulary = vocabulary,
                        .own_kinds = own_kinds,
                        .scan = scan,
                        .parse = parse,
                        .check_syntax = check_syntax,
                        .check = check,
                        .phrasebook = &phrasebook};
constexpr Lexicon lexicon{
    .operators = "AND OR NOT", .escape = "\\", .escapes_quotes = false, .strings_span_lines = true};

Language language() {
    return {"lpis", "LPIS", {}, {".lpis"}, translate<stages>, nullptr, &lexicon};
}

} // namespace polyc::lpis
