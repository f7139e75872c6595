// Orders register moves that must seem to happen at once, such as the copies of a block's phis.
#pragma once

#include "backends/x86/target.hpp"

#include <span>
#include <vector>

namespace polyc::x86 {

struct Move {
    Register to;
    Register from;
    bool is_swap = false; ///< The two registers exchange their values.
};

/// Gives moves and swaps that, run one by one, do what `moves` would do if run all at once.
/// No two of `moves` may have the same destination.
std::vector<Move> sequentialise(std::span<const Move> moves);

} // namespace polyc::x86
