// The final order of the blocks, after Pettis and Hansen: the most frequent edges join blocks into
// chains that fall through. This also turns a loop so that each round takes only one jump.
#include "backends/x86/stages.hpp"

#include <algorithm>

namespace polyc::x86 {
namespace {

/// Falling through a jump removes an instruction; falling through a branch only makes it cheaper.
constexpr float jump_bonus = 1.25F;

// In instructions: about what fills 32 bytes, and 128.
constexpr std::size_t tiny_loop = 7;
constexpr std::size_t long_loop = 33;
/// In one function. The time that yasm takes grows much faster than this number.
constexpr std::size_t max_aligned_loops = 32;

struct Edge {
    BlockId from;
    BlockId to;
    float weight;
};

/// Points the edges past the blocks that only jump, and empties those.
void bypass_empty_blocks(Function& function) {
    // The target of a backward jump stays, or an empty endless loop would vanish.
    IdVector<BlockId, BlockId> destinations(function.blocks.size());
    destinations[entry_block] = entry_block;
    for (std::size_t at = function.blocks.size(); at-- > 0;) {
        const BlockId id(at);
        Block& block = function[id];
        for (BlockId& successor : block.successors) {
            if (successor <= id)
                destinations[successor] = successor;
            successor = destinations[successor];
        }
        if (!destinations[id] && block.instructions[0].is(Operation::Jump)) {
            destinations[id] = block.successors[0];
            block.instructions.clear();
        } else {
            destinations[id] = id;
        }
    }
}

/// Where neither way falls through, the second takes two jumps, so it should be the rarer.
void put_likely_way_first(Function& function) {
    for (Block& block : function.blocks) {
        SmallList<BlockId>& ways = block.successors;
        if (ways.size() == 2 && function[ways[0]].frequency < function[ways[1]].frequency) {
            std::swap(ways[0], ways[1]);
            block.instructions.back().condition = opposite(block.instructions.back().condition);
        }
    }
}

/// Each way out of a branch leads to a block of its own, whose frequency is that of the edge.
std::vector<Edge> weigh_edges(const Function& function) {
    std::vector<Edge> edges;
    for (const BlockId from : function.blocks.ids()) {
        const Block& block = function[from];
        for (const BlockId to : block.successors) {
            const bool is_jump = block.successors.size() == 1;
            edges.push_back(
                {from, to, is_jump ? block.frequency * jump_bonus : function[to].frequency});
        }
    }
    return edges;
}

std::vector<BlockId> order_by_chains(const Function& function, std::vector<Edge> edges) {
    // `edges` was weighed before the empty blocks were bypassed, in this same order.
    auto edge = edges.begin();
    for (const Block& block : function.blocks) {
        for (const BlockId successor : block.successors)
            (edge++)->to = successor;
    }
    std::ranges::stable_sort(edges, std::greater(), &Edge::weight);

    IdVector<BlockId, BlockId> next(function.blocks.size());
    IdVector<BlockId, BlockId> previous(function.blocks.size());
    IdVector<BlockId, BlockId> other_end; // Of its chain, for a block at either end of one.
    for (const BlockId block : function.blocks.ids())
        other_end.add(block);
    for (const auto [from, to, weight] : edges) {
        if (function[from].instructions.empty() || next[from] || previous[to] ||
            other_end[from] == to)
            continue;
        const BlockId head = other_end[from];
        const BlockId tail = other_end[to];
        next[from] = to;
        previous[to] = from;
        other_end[head] = tail;
        other_end[tail] = head;
    }

    std::vector<BlockId> order;
    for (const BlockId head : function.blocks.ids()) {
        if (previous[head] || function[head].instructions.empty())
            continue;
        for (BlockId block = head; block; block = next[block])
            order.push_back(block);
    }
    return order;
}

/// A short loop runs faster in the fewest 64-byte lines of code. Its size is guessed from its
/// length.
void align_innermost_loops(Function& function) {
    IdVector<LoopId, std::size_t> lengths(function.loops.size());
    IdVector<LoopId, BlockId> tops(function.loops.size());
    for (const BlockId block : function.order) {
        if (const LoopId loop = function[block].loop) {
            for (const Instruction& instruction : function[block].instructions)
                lengths[loop] += instruction.is(Operation::Call) ? long_loop : 1;
            tops[loop] = tops[loop] ? tops[loop] : block;
        }
    }
    for (const Loop& loop : function.loops) {
        if (loop.parent)
            tops[loop.parent] = {};
    }
    std::vector<BlockId> chosen(tops.begin(), tops.end());
    std::erase(chosen, BlockId());
    std::ranges::stable_sort(chosen, {}, [&](BlockId top) { return -function[top].frequency; });
    chosen.resize(std::min(chosen.size(), max_aligned_loops));
    for (const BlockId top : chosen) {
        const std::size_t length = lengths[function[top].loop];
        function[top].alignment = length < tiny_loop ? 32 : length < long_loop ? 64 : 16;
    }
}

} // namespace

void order_blocks(Function& function, bool optimise) {
    if (optimise) {
        put_likely_way_first(function);
        std::vector<Edge> edges = weigh_edges(function);
        bypass_empty_blocks(function);
        function.order = order_by_chains(function, std::move(edges));
        align_innermost_loops(function);
        return;
    }
    bypass_empty_blocks(function);
    for (const BlockId block : function.blocks.ids()) {
        if (!function[block].instructions.empty())
            function.order.push_back(block);
    }
}

} // namespace polyc::x86
