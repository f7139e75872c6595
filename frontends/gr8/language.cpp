#include "frontends/gr8/language.hpp"

#include "frontends/common/lexicon.hpp"
#include "frontends/gr8/syntax.hpp"
#include "frontends/ist/checker.hpp"

namespace polyc::gr8 {
namespace {

std::string spell(const checked::Types& types, checked::TypeId type) {
    if (types.is_function(type)) {
        const checked::TypeId result = types.result(type);
        const std::string parameters = checked::spell_parameters(types, type, spell);
        return (result == checked::void_type ? "procedure" : spell(types, result) + " function") +
               (parameters.empty() ? "" : " uses " + parameters);
    }
    std::size_t levels = 0;
    for (; types.is_pointer(type); type = types.target(type))
        ++levels;
    const bool is_string = type == checked::string_type;
    const std::string word = is_string ? "news" : type == checked::real_type ? "huge" : "small";
    std::string text;
    for (std::size_t level = 0; level < levels; ++level)
        text += is_string ? "fake " : word + ' ';
    return text + (is_string || levels == 0 ? word : "fake");
}

constexpr ist::Dialect dialect = {.main_name = "covfefe",
                                  .base_takes_address = true,
                                  .has_function_values = false,
                                  .spell = spell};
constexpr frontend::Stages stages = {.vocabulary = vocabulary,
                                     .own_kinds = ist::own_kinds,
                                     .scan = scan,
                                     .parse = parse,
                                     .check = ist::check<dialect>,
                                     .phrasebook = &phrasebook};
constexpr Lexicon lexicon = {
    .types = "small huge news fake",
    .constants = "null",
    .operators = "plus minus times over modulus above below equals not and or objects",
    .line_comment = "!!",
    .comment_start = "<<",
    .comment_end = ">>",
    .comments_nest = true,
    .name_marks = "-",
    .escape = "~",
    .continuation = "...",
    .arguments_start = "use",
    .arguments_end = "for",
    .is_callee_last = true};

} // namespace

Language language() {
    return {"gr8", "GR8", {}, {".gr8"}, frontend::translate<stages>, nullptr, &lexicon};
}

} // namespace polyc::gr8
