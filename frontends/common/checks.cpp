#include "frontends/common/checks.hpp"

#include "frontends/common/habits.hpp"
#include "support/wording.hpp"

namespace polyc::frontend {

bool check_index_count(Node use, std::size_t dimensions, Diagnostics& diagnostics) {
    constexpr std::array rules = {"is not an array, so it takes no index",
                                  "is an array, so it takes one index",
                                  "is a matrix, so it takes two indices"};
    const std::size_t indices = use.is(Kind::Index) ? use.size() - 1 : 0;
    if (indices != dimensions) {
        diagnostics.error(use.range(),
                          indices > dimensions ? Code::NotIndexable : Code::TypeMismatch, "{} {}",
                          quote(variable_name(use).text()), rules[dimensions]);
    }
    return indices == dimensions;
}

bool check_argument_count(Node call, std::size_t parameters, Diagnostics& diagnostics) {
    const std::size_t arguments = call.size() - 1;
    if (arguments != parameters) {
        diagnostics.error(call.range(), Code::ArgumentCount, "{} takes {}, but is given {}",
                          quote(call[0].text()), counted(parameters, "argument"), arguments);
    }
    return arguments == parameters;
}

bool check_return_form(Node statement, Node owner, bool gives_value, Diagnostics& diagnostics) {
    const bool has_value = statement.size() > 0;
    if (has_value != gives_value) {
        diagnostics.error(statement.range(), Code::InvalidReturn,
                          "{} gives {} value, so '{}' must have {}", quote(owner.text()),
                          gives_value ? "a" : "no", statement.text(), gives_value ? "one" : "none");
    }
    return has_value == gives_value;
}

bool check_call_has_value(Node call, bool gives_value, Diagnostics& diagnostics) {
    if (!gives_value) {
        diagnostics.error(call.range(), Code::TypeMismatch,
                          "{} gives no value, so it cannot be called in an expression",
                          quote(call[0].text()));
    }
    return gives_value;
}

void check_loop_level(Node jump, std::int64_t level, std::size_t depth, Diagnostics& diagnostics) {
    if (depth == 0) {
        diagnostics.error(jump.range(), Code::OutsideLoop, "'{}' is not inside a loop",
                          jump.text());
    } else if (level < 1) {
        diagnostics.error(jump.range(), Code::OutsideLoop,
                          "'{} {}' names no loop; the innermost is 1", jump.text(), level);
    } else if (static_cast<std::size_t>(level) > depth) {
        diagnostics.error(jump.range(), Code::OutsideLoop, "'{} {}' is inside only {}", jump.text(),
                          level, counted(depth, "loop"));
    }
}

bool report_misnamed_main(Node name, const Phrasebook& book, Diagnostics& diagnostics) {
    if (!resembles_main(name.text(), book))
        return false;
    diagnostics.error(name.range(), Code::MissingMain,
                      "the main function must be called '{}', not {}", book.main_name,
                      quote(name.text()));
    diagnostics.fix(name.range(), std::string(book.main_name));
    return true;
}

} // namespace polyc::frontend
