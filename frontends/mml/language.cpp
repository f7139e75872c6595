#include "frontends/mml/language.hpp"

#include "frontends/ist/program.hpp"
#include "frontends/mml/syntax.hpp"

#include <utility>

namespace polyc::mml {
namespace {

void spell(const ist::Types& types, ist::TypeId type, std::string& text) {
    if (types.is_pointer(type)) {
        text += '[';
        spell(types, types.target(type), text);
        text += ']';
    } else if (types.is_function(type)) {
        spell(types, types.result(type), text);
        text += '<';
        const char* separator = "";
        for (const ist::TypeId parameter : types.parameters(type)) {
            text += std::exchange(separator, ", ");
            spell(types, parameter, text);
        }
        text += '>';
    } else {
        text += type == ist::integer_type  ? "int"
                : type == ist::real_type   ? "double"
                : type == ist::string_type ? "string"
                                           : "void";
    }
}

constexpr ist::Dialect dialect = {
    .main_name = {}, .base_takes_address = false, .has_function_values = true, .spell = spell};
constexpr frontend::Stages stages = {vocabulary, ist::own_kinds, scan, parse,
                                     ist::compile<dialect>};

} // namespace

Language language() {
    return {"mml", "MML", {}, {".mml"}, frontend::translate<stages>};
}

} // namespace polyc::mml
