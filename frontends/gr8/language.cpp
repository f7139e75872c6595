#include "frontends/gr8/language.hpp"

#include "frontends/gr8/syntax.hpp"
#include "frontends/ist/program.hpp"

#include <utility>

namespace polyc::gr8 {
namespace {

void spell(const ist::Types& types, ist::TypeId type, std::string& text) {
    if (types.is_function(type)) {
        const ist::TypeId result = types.result(type);
        if (result != ist::void_type)
            spell(types, result, text);
        text += result == ist::void_type ? "procedure" : " function";
        const char* separator = " uses ";
        for (const ist::TypeId parameter : types.parameters(type)) {
            text += std::exchange(separator, ", ");
            spell(types, parameter, text);
        }
        return;
    }
    std::size_t levels = 0;
    for (; types.is_pointer(type); type = types.target(type))
        ++levels;
    const bool is_string = type == ist::string_type;
    const std::string word = is_string ? "news" : type == ist::real_type ? "huge" : "small";
    for (std::size_t level = 0; level < levels; ++level)
        text += is_string ? "fake " : word + ' ';
    text += is_string || levels == 0 ? word : "fake";
}

constexpr ist::Dialect dialect = {.main_name = "covfefe",
                                  .base_takes_address = true,
                                  .has_function_values = false,
                                  .spell = spell};
constexpr frontend::Stages stages = {vocabulary, ist::own_kinds, scan, parse,
                                     ist::compile<dialect>};

} // namespace

Language language() {
    return {"gr8", "GR8", {}, {".gr8"}, frontend::translate<stages>};
}

} // namespace polyc::gr8
