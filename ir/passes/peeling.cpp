// Peels off all the rounds of a loop that has a few known ones, such as a loop over the four
// neighbours of a cell. Each copy then knows its counter, which decides tests and fixes addresses.
// This takes the loops with branches, and the shortest; `unroll` has the others of one block.
// Needs: rotate and cfg; then gvn and licm. Keeps: the loops around it.
#include "ir/analysis/counts.hpp"
#include "ir/passes/duplicator.hpp"
#include "ir/passes/editing.hpp"
#include "ir/passes/passes.hpp"

namespace polyc::ir {
namespace {

constexpr std::int64_t max_rounds = 10;
/// A loop of one block with more rounds than this may be worth vectorising.
constexpr std::int64_t max_straight_rounds = 7;
/// In instructions, for all the copies together.
constexpr std::size_t max_peeled_size = 200;
/// The loops around one must be able to run it this many times.
constexpr std::int64_t least_runs = 32;
/// Once a loop is gone, the one around it gets its turn.
constexpr int max_nesting = 2;

struct Peeling {
    LoopId loop;
    BlockId preheader;
    BlockId latch;
    std::int64_t rounds;
};

/// Copies cost room and time to compile, so they are for code that is likely to run often.
bool is_in_long_loop(const Function& function, const LoopForest& loops, LoopId loop) {
    std::int64_t runs = 1;
    for (LoopId around = loops[loop].parent; around; around = loops[around].parent) {
        const std::optional<Count> count = find_count(function, loops, around);
        runs *=
            count ? known_rounds(function, *count, least_runs).value_or(least_runs) : least_runs;
        if (runs >= least_runs)
            return true;
    }
    return false;
}

std::optional<Peeling> plan(const Function& function, const LoopForest& loops, LoopId loop) {
    const std::optional<Count> count = find_count(function, loops, loop);
    if (!count || !is_tight(function, loops, loop))
        return std::nullopt;
    const auto rounds =
        known_rounds(function, *count, loops[loop].size == 1 ? max_straight_rounds : max_rounds);
    if (!rounds || *rounds * size_of_loop(function, loops, loop) > max_peeled_size ||
        !is_in_long_loop(function, loops, loop))
        return std::nullopt;
    return Peeling{loop, loops.preheader(function, loop), count->latch, *rounds};
}

/// The loop itself does the last round.
void peel(Function& function, const LoopForest& loops, const Peeling& peeling,
          Duplicator& duplicator) {
    const std::span<const BlockId> blocks = loops.blocks(peeling.loop);
    const std::size_t latch = std::ranges::find(blocks, peeling.latch) - blocks.begin();
    const std::size_t way_on = function[peeling.latch].successors.index_of(blocks[0]);
    const auto settle = [&](BlockId block, bool goes_on) {
        const ValueId answer = function.constant(Type::I32, goes_on == (way_on == 0) ? 1 : 0);
        function[function[block].terminator()].operands[0] = answer;
    };
    BlockId from = peeling.preheader;
    for (std::int64_t round = 1; round < peeling.rounds; ++round) {
        from = duplicator.copy_round(from, blocks)[latch];
        settle(from, true);
    }
    settle(peeling.latch, false);
}

bool peel_innermost(Function& function) {
    const ControlFlow first(function);
    if (!any_loop(first.loops, [&](LoopId loop) { return plan(function, first.loops, loop); }))
        return false;

    bool has_new_blocks = false;
    const ControlFlow flow = with_preheaders(function, has_new_blocks);
    std::vector<Peeling> peelings;
    for (const LoopId loop : flow.loops.ids()) {
        if (const std::optional<Peeling> peeling = plan(function, flow.loops, loop))
            peelings.push_back(*peeling);
    }
    Duplicator duplicator(function);
    for (const Peeling& peeling : peelings)
        peel(function, flow.loops, peeling, duplicator);
    duplicator.finish();
    return true;
}

} // namespace

bool peel_loops(Function& function, Machine machine) {
    int nesting = 0;
    for (; nesting < max_nesting && may_have_loops(function) && peel_innermost(function);
         ++nesting) {
        propagate_constants(function, machine);
        simplify(function, machine);
        remove_dead_code(function, machine);
        clean_control_flow(function, machine);
    }
    return nesting > 0;
}

} // namespace polyc::ir
