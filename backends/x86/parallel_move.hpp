// Orders register moves that must seem to happen at once, such as the copies of a block's phis.
#pragma once

#include "backends/x86/target.hpp"

#include <span>
#include <vector>

namespace polyc::x86 {

struct Move {
    Register to;
    Register from;
    bool is_swap = false;
};

/// Moves and swaps with the effect of `moves`, whose destinations all differ.
std::vector<Move> sequentialise(std::span<const Move> moves);

} // namespace polyc::x86
