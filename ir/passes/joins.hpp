// A pass finds a phi's operand for an edge by searching the block's predecessors. That would be
// quadratic where thousands of paths meet, as after a long chain of `else if`.
#pragma once

#include "ir/function.hpp"

namespace polyc::ir {

inline constexpr std::size_t max_predecessors = 64;

/// Lets the paths to a block with more predecessors than that meet in stages, in a tree of new
/// blocks. Returns whether there was such a block.
bool split_wide_joins(Function& function);

} // namespace polyc::ir
