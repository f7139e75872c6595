// What each operation computes. Constant folding and the interpreter both ask here, so they
// cannot disagree. A value is its bits, as in a constant's immediate.
#pragma once

#include "ir/opcode.hpp"
#include "ir/type.hpp"

#include <cstdint>
#include <optional>

namespace polyc::ir {

/// Does arithmetic, a comparison or `bound` on operands of `type`. Gives nothing if that is a
/// run-time error.
std::optional<std::int64_t> evaluate_binary(Opcode opcode, Type type, std::int64_t left,
                                            std::int64_t right);
std::int64_t evaluate_negation(Type type, std::int64_t value);
std::int64_t evaluate_conversion(Type to, Type from, std::int64_t value);

} // namespace polyc::ir
