// Changes to a program's IR that make the checking interpreter tell more than it otherwise would.
#pragma once

#include "frontends/checked/tree.hpp"
#include "ir/module.hpp"

#include <map>

namespace polyc::reducer {

/// The interpreter then stops where an integer wraps.
void forbid_wrapping(ir::Module& module);

/// The interpreter then warns where a local variable is read before the program has set it.
void forget_initial_zeros(ir::Module& module, const checked::Tree& tree);

/// The interpreter then stops where a number is read after the end of the input.
void forbid_reading_past_the_end(ir::Module& module);

/// For the position of each integer expression, its first few values and its last.
using SeenValues = std::map<Position, std::vector<std::int64_t>>;

/// The program then prints, among its own output, what `read_trace` takes.
void trace_values(ir::Module& module);
SeenValues read_trace(const std::string& output);

} // namespace polyc::reducer
