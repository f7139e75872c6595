// Loop rotation: `while (c) body` becomes `if (c) do body while (c)`, by copying the test in front
// of the loop. A round then takes one branch, and the body is sure to run once the loop is entered,
// which lets its loads be hoisted.
// Needs: ssa and cfg; then simplify and cfg again. Keeps: the nesting of loops.
#include "ir/passes/duplicator.hpp"
#include "ir/passes/editing.hpp"
#include "ir/passes/passes.hpp"

namespace polyc::ir {
namespace {

constexpr std::size_t max_header_size = 24;
/// Of loops within loops. The phis that rotation needs grow as its square.
constexpr int max_height = 8;

/// Whether a block can leave the loop and go on with the program.
bool exits(const Function& function, const LoopForest& loops, LoopId loop, BlockId block) {
    const SmallList<BlockId>& successors = function[block].successors;
    return std::any_of(successors.begin(), successors.end(), [&](BlockId successor) {
        return !loops.contains(loop, successor) && !overflows(function, successor);
    });
}

bool tests_at_the_top(const Function& function, const LoopForest& loops, LoopId loop) {
    const BlockId header = loops[loop].header;
    const SmallList<BlockId>& predecessors = function[header].predecessors;
    return exits(function, loops, loop, header) &&
           function[header].instructions.size() - function.phis(header).size() <= max_header_size &&
           std::any_of(predecessors.begin(), predecessors.end(), [&](BlockId latch) {
               return loops.contains(loop, latch) && !exits(function, loops, loop, latch);
           });
}

} // namespace

bool rotate_loops(Function& function, Machine /*machine*/) {
    if (!may_have_loops(function))
        return false;
    bool changed = false;
    const ControlFlow flow = with_preheaders(function, changed);
    std::vector<std::pair<BlockId, BlockId>> entries;
    for (const LoopId loop : flow.loops.ids()) {
        if (flow.loops[loop].height <= max_height && tests_at_the_top(function, flow.loops, loop))
            entries.emplace_back(flow.loops.preheader(function, loop), flow.loops[loop].header);
    }
    Duplicator duplicator(function);
    for (const auto& [preheader, header] : entries)
        duplicator.copy_for_edge(preheader, header);
    return duplicator.finish() || changed;
}

} // namespace polyc::ir
