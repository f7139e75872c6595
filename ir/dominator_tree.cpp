// Lengauer and Tarjan's algorithm, in its simple form with path compression. The better-known
// iterative algorithm is quadratic on a long chain of `else if`.
#include "ir/dominator_tree.hpp"

#include <algorithm>

namespace polyc::ir {
namespace {

/// A block's number in the order of the depth-first search.
using Number = Id<struct NumberTag>;

class Search {
public:
    struct Vertex {
        BlockId block;
        Number parent; ///< In the search.
        Number semidominator;
        Number dominator = {};
        Number ancestor = {}; ///< In the forest of the vertices done so far.
        Number best;          ///< Has the least semidominator on the way up to `ancestor`.
        /// A linked list of the vertices whose semidominator this is.
        Number first_waiting = {};
        Number next_waiting = {};
    };

    IdVector<Number, Vertex> vertices;
    std::vector<BlockId> postorder;

    explicit Search(const Function& function)
        : function_(function), numbers_(function.blocks.size()) {
        number_blocks();
        find_dominators();
    }

private:
    void number_blocks() {
        std::vector<std::pair<BlockId, std::size_t>> stack;
        const auto enter = [&](BlockId block, Number parent) {
            const Number number(vertices.size());
            numbers_[block] = vertices.add(
                {.block = block, .parent = parent, .semidominator = number, .best = number});
            stack.emplace_back(block, function_[block].successors.size());
        };
        vertices.reserve(function_.blocks.size());
        postorder.reserve(function_.blocks.size());
        stack.reserve(function_.blocks.size());
        enter(entry_block, {});
        while (!stack.empty()) {
            auto& [block, left] = stack.back();
            if (left == 0) {
                postorder.push_back(block);
                stack.pop_back();
                continue;
            }
            // Last successor first, so that reverse postorder follows the source.
            const BlockId successor = function_[block].successors[--left];
            if (!numbers_[successor])
                enter(successor, numbers_[block]);
        }
    }

    void find_dominators() {
        for (std::size_t at = vertices.size(); at-- > 1;) {
            Vertex& vertex = vertices[Number(at)];
            for (const BlockId predecessor : function_[vertex.block].predecessors) {
                if (const Number from = numbers_[predecessor])
                    vertex.semidominator = std::min(vertex.semidominator, semi(best_above(from)));
            }
            vertex.next_waiting =
                std::exchange(vertices[vertex.semidominator].first_waiting, Number(at));
            vertex.ancestor = vertex.parent;

            Number waiting = std::exchange(vertices[vertex.parent].first_waiting, {});
            for (; waiting; waiting = vertices[waiting].next_waiting) {
                const Number best = best_above(waiting);
                vertices[waiting].dominator = semi(best) < semi(waiting) ? best : vertex.parent;
            }
        }
        // The others were given a vertex that has the same dominator as they do.
        for (Vertex& vertex : vertices) {
            if (vertex.dominator && vertex.dominator != vertex.semidominator)
                vertex.dominator = vertices[vertex.dominator].dominator;
        }
    }

    Number semi(Number number) const { return vertices[number].semidominator; }

    /// The vertex with the least semidominator from `start` up to just below its root.
    Number best_above(Number start) {
        if (is_far_from_root(start))
            compress_path(start);
        return vertices[start].best;
    }

    bool is_far_from_root(Number number) const {
        return vertices[number].ancestor && vertices[vertices[number].ancestor].ancestor;
    }

    void compress_path(Number start) {
        for (Number at = start; is_far_from_root(at); at = vertices[at].ancestor)
            path_.push_back(at);
        for (; !path_.empty(); path_.pop_back()) {
            Vertex& vertex = vertices[path_.back()];
            const Vertex& above = vertices[vertex.ancestor];
            if (semi(above.best) < semi(vertex.best))
                vertex.best = above.best;
            vertex.ancestor = above.ancestor;
        }
    }

    const Function& function_;
    IdVector<BlockId, Number> numbers_;
    std::vector<Number> path_;
};

} // namespace

DominatorTree::DominatorTree(const Function& function) : nodes_(function.blocks.size()) {
    if (function.blocks.empty())
        return;
    const Search search(function);
    for (const Search::Vertex& vertex : search.vertices) {
        if (vertex.dominator)
            nodes_[vertex.block].parent = search.vertices[vertex.dominator].block;
    }
    for (const BlockId block : search.postorder) {
        if (const BlockId above = parent(block)) {
            nodes_[above].size += nodes_[block].size;
            ++nodes_[above].child_count;
        }
    }
    reverse_postorder_.assign(search.postorder.rbegin(), search.postorder.rend());
    lay_out();
}

/// Gives each block its run of children and its place in preorder.
void DominatorTree::lay_out() {
    const std::size_t reached = reverse_postorder_.size();
    std::uint32_t children_so_far = 0;
    std::uint32_t unreachable_place = reached;
    for (const BlockId block : nodes_.ids()) {
        Node& node = nodes_[block];
        node.first_child = children_so_far;
        children_so_far += std::exchange(node.child_count, 0);
        if (!node.parent && block != entry_block)
            node.place = unreachable_place++;
    }

    children_.resize(reached - 1);
    preorder_.resize(reached);
    for (const BlockId block : reverse_postorder_) {
        Node& node = nodes_[block];
        if (node.parent) {
            Node& above = nodes_[node.parent];
            node.place = above.place + 1;
            if (above.child_count > 0) {
                const Node& sibling = nodes_[children(node.parent).back()];
                node.place = sibling.place + sibling.size;
            }
            children_[above.first_child + above.child_count++] = block;
        }
        preorder_[node.place] = block;
    }
}

} // namespace polyc::ir
