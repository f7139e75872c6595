#include "frontends/mml/language.hpp"

#include "frontends/common/lexicon.hpp"
#include "frontends/ist/checker.hpp"
#include "frontends/mml/syntax.hpp"

namespace polyc::mml {
namespace {

std::string spell(const checked::Types& types, checked::TypeId type) {
    switch (types[type].kind) {
    case checked::TypeKind::Integer: return "int";
    case checked::TypeKind::Real: return "double";
    case checked::TypeKind::String: return "string";
    case checked::TypeKind::Pointer: return '[' + spell(types, types.target(type)) + ']';
    case checked::TypeKind::Function:
        return spell(types, types.result(type)) + '<' +
               checked::spell_parameters(types, type, spell) + '>';
    default: return "void";
    }
}

constexpr ist::Dialect dialect = {
    .main_name = {}, .base_takes_address = false, .has_function_values = true, .spell = spell};
constexpr frontend::Stages stages = {.vocabulary = vocabulary,
                                     .own_kinds = ist::own_kinds,
                                     .scan = scan,
                                     .parse = parse,
                                     .check = ist::check<dialect>,
                                     .phrasebook = &phrasebook};
constexpr Lexicon lexicon = {.types = "int double string void auto",
                             .constants = "null",
                             .operators = "sizeof",
                             .line_comment = "//",
                             .comment_start = "/*",
                             .comment_end = "*/",
                             .comments_nest = true,
                             .name_marks = "",
                             .escape = "\\"};

} // namespace

Language language() {
    return {"mml", "MML", {}, {".mml"}, frontend::translate<stages>, nullptr, &lexicon};
}

} // namespace polyc::mml
