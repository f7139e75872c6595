// Block placement: takes the order of the loop forest, and puts a block on each edge that may need
// moves.
#include "backends/x86/stages.hpp"
#include "ir/analysis/loops.hpp"

#include <algorithm>
#include <tuple>

namespace polyc::x86 {
namespace {

struct Edge {
    ir::BlockId from;
    std::size_t way; ///< The edge leads to this successor of `from`.
    ir::LoopId loop; ///< The innermost loop that holds both ends.
    /// The sort key: the block of the order that the edge goes before, and then its rank there.
    std::tuple<std::size_t, bool, int, std::size_t> place;
};

class Placer {
public:
    Placer(const ir::Function& source, Function& function)
        : source_(source), function_(function), flow_(source), loops_(flow_.loops),
          ranks_(source.blocks.size()), placed_(source.blocks.size()) {}

    void run() {
        for (std::size_t at = 0; at < loops_.order().size(); ++at)
            ranks_[loops_.order()[at]] = at;
        for (const ir::LoopId loop : loops_.ids())
            function_.loops.add({LoopId(loops_[loop].parent.index), {}, {}});
        add_blocks(find_edges_to_split());
    }

private:
    ir::LoopId common_loop(ir::BlockId from, ir::BlockId to) const {
        ir::LoopId loop = loops_.loop_of(to);
        while (loop && !loops_.contains(loop, from))
            loop = loops_[loop].parent;
        return loop;
    }

    /// An edge that goes back stands at the end of its loop, and any other before its target.
    Edge describe(ir::BlockId from, std::size_t way) const {
        const ir::BlockId to = source_[from].successors[way];
        const ir::LoopId loop = common_loop(from, to);
        const bool goes_forward = ranks_[from] < ranks_[to];
        const std::size_t end =
            loop ? loops_[loop].first + loops_[loop].size : loops_.order().size();
        const int depth = loop ? loops_[loop].depth : 0;
        return {from,
                way,
                loop,
                {goes_forward ? ranks_[to] : end, goes_forward, -depth, ~ranks_[from]}};
    }

    std::vector<Edge> find_edges_to_split() const {
        std::vector<Edge> edges;
        for (const ir::BlockId from : loops_.order()) {
            const SmallList<ir::BlockId>& targets = source_[from].successors;
            for (std::size_t way = 0; targets.size() > 1 && way < targets.size(); ++way) {
                if (source_[targets[way]].predecessors.size() > 1 ||
                    !source_.phis(targets[way]).empty())
                    edges.push_back(describe(from, way));
            }
        }
        std::ranges::sort(edges, {}, &Edge::place);
        return edges;
    }

    BlockId add_block(ir::BlockId source, ir::LoopId loop) {
        const BlockId block = function_.blocks.add({.source = source, .loop = LoopId(loop.index)});
        if (loop) {
            Loop& extent = function_.loops[LoopId(loop.index)];
            extent.first = extent.first ? extent.first : block;
            extent.last = block;
        }
        return block;
    }

    void add_blocks(const std::vector<Edge>& edges) {
        const std::span<const ir::BlockId> order = loops_.order();
        function_.blocks.reserve(order.size() + edges.size());
        std::vector<BlockId> edge_blocks;
        for (std::size_t at = 0; at <= order.size(); ++at) {
            while (edge_blocks.size() < edges.size() &&
                   std::get<0>(edges[edge_blocks.size()].place) == at)
                edge_blocks.push_back(add_block({}, edges[edge_blocks.size()].loop));
            if (at < order.size())
                placed_[order[at]] = add_block(order[at], loops_.loop_of(order[at]));
        }
        for (std::size_t at = function_.loops.size(); at-- > 0;) {
            if (const Loop inner = function_.loops[LoopId(at)]; inner.parent)
                function_.loops[inner.parent].last =
                    std::max(function_.loops[inner.parent].last, inner.last);
        }

        for (const ir::BlockId block : order) {
            for (const ir::BlockId successor : source_[block].successors)
                function_[placed_[block]].successors.push_back(placed_[successor]);
        }
        for (std::size_t at = 0; at < edges.size(); ++at) {
            BlockId& target = function_[placed_[edges[at].from]].successors[edges[at].way];
            function_[edge_blocks[at]].successors = {std::exchange(target, edge_blocks[at])};
        }
    }

    const ir::Function& source_;
    Function& function_;
    const ir::ControlFlow flow_;
    const ir::LoopForest& loops_;
    IdVector<ir::BlockId, std::size_t> ranks_; ///< Each block's index in the forest's order.
    IdVector<ir::BlockId, BlockId> placed_;
};

/// Then a path through earlier blocks leads to each one, so its dominators come before it.
bool is_entered_forwards(const ir::Function& source) {
    for (const ir::BlockId block : source.blocks.ids()) {
        const SmallList<ir::BlockId>& from = source[block].predecessors;
        if (!from.empty() && *std::ranges::min_element(from) >= block)
            return false;
    }
    return true;
}

/// The allocator of -O0 knows no loops and puts no moves on edges, so only phis need a block there.
void keep_order(const ir::Function& source, Function& function) {
    const auto needs_block = [&](ir::BlockId from, ir::BlockId to) {
        return source[from].successors.size() > 1 &&
               source[source[to].instructions[0]].is(ir::Opcode::Phi);
    };
    IdVector<ir::BlockId, BlockId> placed(source.blocks.size());
    function.blocks.reserve(source.blocks.size());
    for (const ir::BlockId from : source.blocks.ids()) {
        placed[from] = function.blocks.add({.source = from, .loop = {}});
        for (const ir::BlockId to : source[from].successors) {
            if (needs_block(from, to))
                function.blocks.add({});
        }
    }
    for (const ir::BlockId from : source.blocks.ids()) {
        std::size_t next = placed[from].index + 1;
        for (const ir::BlockId to : source[from].successors) {
            const BlockId first = needs_block(from, to) ? BlockId(next++) : placed[to];
            function[placed[from]].successors.push_back(first);
            if (first != placed[to])
                function[first].successors.push_back(placed[to]);
        }
    }
}

} // namespace

Function place_blocks(const ir::Function& source, const Target& target, bool optimise) {
    Function function{target};
    if (!optimise && is_entered_forwards(source))
        keep_order(source, function);
    else
        Placer(source, function).run();
    for (const BlockId block : function.blocks.ids()) {
        for (const BlockId successor : function[block].successors)
            function[successor].predecessors.push_back(block);
    }
    return function;
}

} // namespace polyc::x86
