#include "ir/passes/joins.hpp"

#include "ir/dominator_tree.hpp"

#include <algorithm>

namespace polyc::ir {
namespace {

/// An edge into the join, and what each of the join's phis takes from it.
struct Way {
    BlockId from;
    std::vector<ValueId> operands;
};

/// Leads some ways through a new block, and gives the way from there to `join`.
Way gather(Function& function, BlockId join, std::span<const Way> ways) {
    Way gathered = {function.add_block(), {}};
    for (const Way& way : ways) {
        SmallList<BlockId>& successors = function[way.from].successors;
        successors[successors.index_of(join)] = gathered.from;
        function[gathered.from].predecessors.push_back(way.from);
    }
    for (const ValueId original : function.phis(join)) {
        Instruction phi = function[original];
        for (const Way& way : ways)
            phi.operands.push_back(way.operands[gathered.operands.size()]);
        gathered.operands.push_back(function.append(gathered.from, std::move(phi)));
    }
    Instruction jump = {.opcode = Opcode::Jump};
    const Instruction& first = function[function[join].instructions.front()];
    jump.position = first.position;
    jump.set_inlined_call(first.inlined_call());
    function.append(gathered.from, std::move(jump));
    function[gathered.from].successors = {join};
    return gathered;
}

void split_join(Function& function, const DominatorTree& tree, BlockId join) {
    // The ways that come back stay apart from the others, or a loop would get a second entrance.
    std::array<std::vector<Way>, 2> kinds;
    const SmallList<BlockId> predecessors = std::exchange(function[join].predecessors, {});
    for (std::size_t at = 0; at < predecessors.size(); ++at) {
        Way way = {predecessors[at], {}};
        for (const ValueId phi : function.phis(join))
            way.operands.push_back(function[phi].operands[at]);
        kinds.at(tree.dominates(join, way.from) ? 1 : 0).push_back(std::move(way));
    }
    for (const ValueId phi : function.phis(join))
        function[phi].operands.clear();

    for (std::vector<Way>& ways : kinds) {
        while (ways.size() > max_predecessors / 2) {
            std::vector<Way> fewer;
            for (std::size_t first = 0; first < ways.size(); first += max_predecessors) {
                const std::size_t count = std::min(max_predecessors, ways.size() - first);
                fewer.push_back(gather(function, join, std::span(ways).subspan(first, count)));
            }
            ways = std::move(fewer);
        }
        for (const Way& way : ways) {
            function[join].predecessors.push_back(way.from);
            const std::span<const ValueId> phis = function.phis(join);
            for (std::size_t at = 0; at < phis.size(); ++at)
                function[phis[at]].operands.push_back(way.operands[at]);
        }
    }
}

} // namespace

bool split_wide_joins(Function& function) {
    const auto is_wide = [](const Block& block) {
        return block.predecessors.size() > max_predecessors;
    };
    if (std::none_of(function.blocks.begin(), function.blocks.end(), is_wide))
        return false;
    const DominatorTree tree(function);
    for (const BlockId block : function.blocks.ids()) {
        if (is_wide(function[block]))
            split_join(function, tree, block);
    }
    return true;
}

} // namespace polyc::ir
