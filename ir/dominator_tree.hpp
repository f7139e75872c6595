// Which blocks lie on every path from the entry to which others.
#pragma once

#include "ir/function.hpp"

#include <span>
#include <vector>

namespace polyc::ir {

/// The tree is not updated when the function changes. An unreachable block is in neither
/// order, has no parent, and dominates only itself.
class DominatorTree {
public:
    explicit DominatorTree(const Function& function);

    /// Each block comes before its successors, except along the edges that close a cycle.
    std::span<const BlockId> reverse_postorder() const { return reverse_postorder_; }
    /// Each block is followed at once by all the blocks that it dominates.
    std::span<const BlockId> preorder() const { return preorder_; }

    /// The immediate dominator. None for the entry.
    BlockId parent(BlockId block) const { return nodes_[block].parent; }
    /// The blocks whose immediate dominator this is, in reverse postorder.
    std::span<const BlockId> children(BlockId block) const {
        return {children_.data() + nodes_[block].first_child, nodes_[block].child_count};
    }
    /// A block dominates itself.
    bool dominates(BlockId above, BlockId below) const {
        return nodes_[below].place - nodes_[above].place < nodes_[above].size;
    }

private:
    struct Node {
        BlockId parent;
        std::uint32_t first_child = 0; ///< The block's children start here in `children_`.
        std::uint32_t child_count = 0;
        std::uint32_t place = 0; ///< The block's index in `preorder_`.
        std::uint32_t size = 1;  ///< The number of blocks that it dominates, counting itself.
    };

    void lay_out();

    IdVector<BlockId, Node> nodes_;
    std::vector<BlockId> reverse_postorder_;
    std::vector<BlockId> preorder_;
    std::vector<BlockId> children_;
};

} // namespace polyc::ir
