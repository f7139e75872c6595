#include "frontends/common/checks.hpp"

namespace polyc::frontend {

bool check_index_count(Node use, std::size_t dimensions, Diagnostics& diagnostics) {
    constexpr std::array rules = {"is not an array, so it takes no index",
                                  "is an array, so it takes one index",
                                  "is a matrix, so it takes two indices"};
    const std::size_t indices = use.is(Kind::Index) ? use.size() - 1 : 0;
    if (indices != dimensions) {
        diagnostics.error(use.start(),
                          indices > dimensions ? Code::NotIndexable : Code::TypeMismatch, "{} {}",
                          quote(variable_name(use).text()), rules[dimensions]);
    }
    return indices == dimensions;
}

bool check_argument_count(Node call, std::size_t parameters, Diagnostics& diagnostics) {
    const std::size_t arguments = call.size() - 1;
    if (arguments != parameters) {
        diagnostics.error(call.start(), Code::ArgumentCount,
                          "{} takes {} argument{}, but is given {}", quote(call[0].text()),
                          parameters, parameters == 1 ? "" : "s", arguments);
    }
    return arguments == parameters;
}

bool check_return_form(Node statement, Node owner, bool gives_value, Diagnostics& diagnostics) {
    const bool has_value = statement.size() > 0;
    if (has_value != gives_value) {
        diagnostics.error(statement.position(), Code::InvalidReturn,
                          "{} gives {} value, so '{}' must have {}", quote(owner.text()),
                          gives_value ? "a" : "no", statement.text(), gives_value ? "one" : "none");
    }
    return has_value == gives_value;
}

bool check_call_has_value(Node call, bool gives_value, Diagnostics& diagnostics) {
    if (!gives_value) {
        diagnostics.error(call.start(), Code::TypeMismatch,
                          "{} gives no value, so it cannot be called in an expression",
                          quote(call[0].text()));
    }
    return gives_value;
}

} // namespace polyc::frontend
