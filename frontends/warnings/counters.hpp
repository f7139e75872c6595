// Recognises a loop that counts by one, and works out the first and last values of its counter.
#pragma once

#include "frontends/warnings/survey.hpp"

#include <optional>

namespace polyc::warnings {

/// The number `variable + offset`, or just `offset` if the variable is null.
struct Linear {
    SymbolId variable;
    std::int64_t offset = 0;

    Linear plus(std::int64_t amount) const { return {variable, offset + amount}; }
};

/// Gives nothing for an expression of another shape. A variable that never changes from a constant
/// counts as that constant.
std::optional<Linear> as_linear(const Tree& tree, const Survey& survey, ExpressionId id);

/// The variable of a loop that runs every round whole, and stops only at its bound.
struct Counter {
    SymbolId variable;
    std::int64_t step;           ///< 1 or -1.
    std::optional<Linear> first; ///< Its value in the first round, if that is known.
    Linear last;                 ///< Its value in the last round.
    Position bound;              ///< Where the loop says when to stop.
    StatementId body;
    StatementId advance = {}; ///< The statement of the body that steps it, if the body does that.
};

/// `previous` is the statement before the loop, or null. It may give the counter its first value.
std::optional<Counter> find_counter(const Tree& tree, const Survey& survey, const Statement& loop,
                                    StatementId previous);

} // namespace polyc::warnings
