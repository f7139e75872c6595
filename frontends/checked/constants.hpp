// Constant expressions: numbers and booleans that are known before the program runs.
#pragma once

#include "frontends/checked/tree.hpp"

#include <optional>

namespace polyc::checked {

/// The IR's opcode for arithmetic or a comparison.
constexpr ir::Opcode opcode_of(Operation operation) {
    using enum ir::Opcode;
    constexpr std::array opcodes = {Add, Sub, Mul, Div, Rem, Eq, Ne, Lt, Le, Gt, Ge};
    return opcodes[static_cast<std::size_t>(operation)];
}

/// The bits of an expression's value. Nothing if it is no constant, or if it divides by zero.
std::optional<std::int64_t> evaluate(const Tree& tree, ExpressionId id);

/// The first part of an expression that keeps it from being a constant. Null if there is none.
ExpressionId find_variable_part(const Tree& tree, ExpressionId id);

} // namespace polyc::checked
