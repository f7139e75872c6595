// Which blocks lie on every path from the entry to which others.
#pragma once

#include "ir/function.hpp"

#include <span>
#include <vector>

namespace polyc::ir {

/// Describes the graph as it was when the tree was built. An unreachable block is in neither
/// order, has no parent, and dominates only itself.
class DominatorTree {
public:
    explicit DominatorTree(const Function& function);

    /// Each block before its successors, except along the edges that close a cycle.
    std::span<const BlockId> reverse_postorder() const { return reverse_postorder_; }
    /// Each block followed at once by all that it dominates.
    std::span<const BlockId> preorder() const { return preorder_; }

    /// The immediate dominator. None for the entry.
    BlockId parent(BlockId block) const { return nodes_[block].parent; }
    /// In reverse postorder.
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
        std::uint32_t first_child = 0; ///< In `children_`.
        std::uint32_t child_count = 0;
        std::uint32_t place = 0; ///< In `preorder_`.
        std::uint32_t size = 1;  ///< Of its subtree.
    };

    void lay_out();

    IdVector<BlockId, Node> nodes_;
    std::vector<BlockId> reverse_postorder_;
    std::vector<BlockId> preorder_;
    std::vector<BlockId> children_;
};

} // namespace polyc::ir
