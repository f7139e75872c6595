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

/// Empty for a well-formed module.
std::vector<Violation> verify(const Module& module);

} // namespace polyc::ir
