#include "frontends/cedilha/language.hpp"

#include "frontends/cedilha/syntax.hpp"
#include "frontends/common/lexicon.hpp"

namespace polyc::cedilha {

constexpr Stages stages{.vocabulary = vocabulary,
                        .own_kinds = own_kinds,
                        .scan = scan,
                        .parse = parse,
                        .check_syntax = check_syntax,
                        .check = check,
                        .phrasebook = &phrasebook};
constexpr Lexicon lexicon{
    .types = "int real letra nada", .operators = "e ou nao", .has_characters = true};

Language language() {
    return {"cedilha", "Ç", {"ç", "Ç"}, {".ced", ".ç"}, translate<stages>, nullptr, &lexicon};
}

} // namespace polyc::cedilha
