// Rules that languages with declared arrays and named functions have in common. Each reports the
// node that breaks it, and returns whether it holds.
#pragma once

#include "frontends/common/ideas.hpp"
#include "frontends/common/tree.hpp"
#include "support/diagnostics.hpp"

namespace polyc::frontend {

/// The `Name` in a use of a variable, which is that or an `Index` of the name and its indices.
inline Node variable_name(Node use) {
    return use.is(Kind::Index) ? use[0] : use;
}

/// What is inside any parentheses.
inline Node ungrouped(Node expression) {
    while (expression.is(Kind::Group))
        expression = expression[0];
    return expression;
}

/// A variable is used with as many indices as it has dimensions: 0, 1 or 2.
bool check_index_count(Node use, std::size_t dimensions, Diagnostics& diagnostics);

/// A `Call`, which is a name and its arguments, has one for each parameter.
bool check_argument_count(Node call, std::size_t parameters, Diagnostics& diagnostics);

/// A `Return` has a value exactly if the function named `owner` gives one.
bool check_return_form(Node statement, Node owner, bool gives_value, Diagnostics& diagnostics);

/// A `Call` in an expression is to a function that gives a value.
bool check_call_has_value(Node call, bool gives_value, Diagnostics& diagnostics);

/// Reports a `Break` or a `Continue` that wants more loops than the `depth` around it.
void check_loop_level(Node jump, std::int64_t level, std::size_t depth, Diagnostics& diagnostics);

/// For a function of a program that has no main one. If its name seems meant for that, reports it
/// and returns true.
bool report_misnamed_main(Node name, const Phrasebook& book, Diagnostics& diagnostics);

} // namespace polyc::frontend
