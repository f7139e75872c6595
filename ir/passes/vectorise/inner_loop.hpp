// A loop as the vectoriser sees it: its shape, how long it runs, and which of its values change by
// the same amount in every round.
#pragma once

#include "ir/analysis/loops.hpp"

#include <optional>
#include <string_view>
#include <unordered_map>

namespace polyc::ir::vectoriser {

/// Why a loop is not vectorised.
struct Obstacle {
    /// For the programmer. `{0}` and `{1}` stand for the source's names of the two values.
    std::string_view reason;
    ValueId culprit = {};
    ValueId other = {};
};

/// Each stage of the vectoriser gives one of these, and the next runs only if it is empty.
using Verdict = std::optional<Obstacle>;

/// A value that in round `r`, counted from 0, is `unknowns + offset + step * r`. For a pointer
/// these are bytes. All arithmetic wraps, and `unknowns` and `offset` are right only in their low
/// 32 bits, which is all that an address has.
struct Linear {
    /// Values that are fixed while the loop runs, in the order of their ids, each with its factor.
    std::vector<std::pair<ValueId, std::uint32_t>> unknowns = {};
    std::uint32_t offset = 0;
    /// None if the step is known only at run time, as that of `i * n` is.
    std::optional<std::uint64_t> step = 0;
    /// False for an i32 that was widened: if that wraps, the i64 jumps.
    bool is_exact = true;
};

/// The loop goes on while `left` stands in `relation` to `right`.
struct ExitTest {
    ValueId left = {};
    Opcode relation = Opcode::Lt; ///< One of `Lt`, `Le` and `Ne`.
    ValueId right = {};
    std::int64_t step = 1; ///< How much nearer the two come in each round.
};

/// A set of the loop's blocks, with a bit for each index of `InnerLoop::blocks`.
using BlockSet = std::uint32_t;

class InnerLoop {
public:
    InnerLoop(Function& owner, const LoopForest& loops, LoopId loop);

    /// Finds `test`. The loop must be innermost, leave only at its bottom after a number of rounds
    /// that is known when it starts, and do nothing but compute, load and store.
    Verdict examine();

    bool contains(ValueId value) const { return loops_.contains(loop_, function[value].block); }
    ValueId first_value(ValueId phi) const { return function[phi].operands[way_in]; }
    ValueId next_value(ValueId phi) const { return function[phi].operands[1 - way_in]; }
    /// For a phi of the header that is a counter, the operand that each round adds to it or, if
    /// its next value is a `sub`, takes from it.
    ValueId step_of(ValueId phi) const;
    std::optional<Linear> linear(ValueId value);

    /// A block of this loop, not of one inside it, that can leave the loop. Else the header.
    BlockId branching_block() const;
    std::size_t index_of(BlockId block) const;
    BlockSet set_of(BlockId block) const { return BlockSet{1} << index_of(block); }
    /// The blocks that can run after this one in the same round, and itself.
    BlockSet reached_from(BlockId block) const;
    /// Whether each round runs at least one of the blocks.
    bool always_runs(BlockSet some) const;

    Function& function;
    /// In an order that each round follows: the header first, and the latch last.
    std::span<const BlockId> blocks;
    BlockId preheader;
    BlockId header;
    BlockId latch;
    std::size_t way_in; ///< The number of the preheader among the header's predecessors.
    ExitTest test;

private:
    Verdict examine_instruction(ValueId value) const;
    Verdict examine_exits() const;
    Verdict find_test();
    std::optional<Linear> linear(ValueId value, int depth);
    std::optional<Linear> combine(ValueId value, int depth);
    std::optional<Linear> linear_counter(ValueId phi);

    const LoopForest& loops_;
    LoopId loop_;
    std::unordered_map<std::uint32_t, std::optional<Linear>> linears_;
};

} // namespace polyc::ir::vectoriser
