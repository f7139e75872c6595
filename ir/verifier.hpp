// Checks the rules that every pass and back end relies on.
#pragma once

#include "ir/module.hpp"

#include <string>
#include <vector>

namespace polyc::ir {

struct Violation {
    Position position;
    std::string message;
};

/// Gives every rule that the module breaks, so a well-formed module gives none.
std::vector<Violation> verify(const Module& module);

} // namespace polyc::ir
