// The ways in which other languages spell each idea of ideas.hpp.
#pragma once

#include "frontends/common/ideas.hpp"

#include <vector>

namespace polyc::frontend {

/// Where the spelling of an idea can stand.
enum class Role : std::uint8_t {
    Statement, ///< At the start of a statement.
    Construct, ///< Likewise, and the lines indented under it are in the other language too.
    Parameter,
    Type,
    Value,
    Operator, ///< Between or before operands. Many of these are also good names for variables.
    Other,
};

struct Habit {
    Idea idea;
    Role role;
    std::string_view noun; ///< Ends "this is not how X writes ...". If empty, the parser speaks.
    std::vector<std::string_view> patterns; ///< In the notation of patterns.hpp.
};

std::span<const Habit> habits();

/// The habit of this role that has `word` as a whole pattern, or null.
const Habit* habit_of_word(std::string_view word, Role role);

/// Whether a function of this name, in a program with no main one, was meant to be that.
bool resembles_main(std::string_view name, const Phrasebook& book);

} // namespace polyc::frontend
