// Puts the blocks in reading order: each after those that lead to it, and each loop in one piece.
// Needs: nothing. Keeps: everything but the numbers of the blocks.
#include "ir/analysis/loops.hpp"
#include "ir/passes/passes.hpp"

#include <algorithm>

namespace polyc::ir {

bool lay_out_blocks(Function& function, Machine /*machine*/) {
    const ControlFlow flow(function);
    const std::span<const BlockId> order = flow.loops.order();
    if (std::is_sorted(order.begin(), order.end()))
        return false;
    function.reorder_blocks(order);
    return true;
}

} // namespace polyc::ir
